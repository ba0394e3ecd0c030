/* Writes down where each local may get its value, for the report on one that has none. It changes
 * no code. */

#include "protocol/assignments.h"
#include "compiler/steps.h"
#include "protocol/libc.h"

/* A report could not list more assignments, and the search takes time in a huge function. */
enum { MOST_ASSIGNMENTS = 12, MOST_BLOCKS = 2000, DEEPEST_EXPRESSION = 6 };

/* An assignment, or with ASSIGNS_NOTHING, a use. */
struct mention {
    tree local;
    gimple *statement;
    assignment_sort sort;
};

static tree local_of(tree operand)
{
    tree base = operand != NULL_TREE ? get_base_address(operand) : NULL_TREE;
    bool is_local = base != NULL_TREE && VAR_P(base) && auto_var_p(base) &&
                    !DECL_ARTIFICIAL(base) && DECL_NAME(base);
    return is_local ? base : NULL_TREE;
}

static tree local_pointed_to(tree pointer)
{
    while (gassign *step = assignment_of(pointer))
        pointer = gimple_assign_rhs1(step);
    return TREE_CODE(pointer) == ADDR_EXPR ? local_of(TREE_OPERAND(pointer, 0)) : NULL_TREE;
}

static bool comes_from(tree value, tree origin, int depth = 0)
{
    gassign *step = depth < DEEPEST_EXPRESSION ? assignment_of(value) : nullptr;
    for (unsigned i = 1; step != nullptr && i < gimple_num_ops(step); i++)
        if (comes_from(gimple_op(step, i), origin, depth + 1))
            return true;
    return operand_equal_p(value, origin, 0);
}

static bool follows_comparison_with(gimple *store, tree target)
{
    basic_block block = gimple_bb(store);
    gcond *test = single_pred_p(block)
                      ? safe_dyn_cast<gcond *>(gsi_stmt(gsi_last_bb(single_pred(block))))
                      : nullptr;
    return test != nullptr && gimple_cond_code(test) != EQ_EXPR &&
           gimple_cond_code(test) != NE_EXPR &&
           (comes_from(gimple_cond_lhs(test), target) || comes_from(gimple_cond_rhs(test), target));
}

static assignment_sort sort_of_store(gimple *store)
{
    tree target = gimple_get_lhs(store);
    if (!is_gimple_assign(store))
        return ASSIGNS_VALUE;
    gimple *work = store;
    while ((gimple_assign_single_p(work) || gimple_assign_cast_p(work)) &&
           assignment_of(gimple_assign_rhs1(work)))
        work = assignment_of(gimple_assign_rhs1(work));
    tree_code operation = gimple_assign_rhs_code(work);
    for (unsigned i = 1; i < gimple_num_ops(work); i++)
        if (comes_from(gimple_op(work, i), target))
            return operation == MAX_EXPR || operation == MIN_EXPR ? ASSIGNS_EXTREME
                   : operation == MULT_EXPR                       ? ASSIGNS_PRODUCT
                   : operation == PLUS_EXPR || operation == MINUS_EXPR ||
                           operation == BIT_IOR_EXPR || operation == BIT_XOR_EXPR
                       ? ASSIGNS_SUM
                       : ASSIGNS_VALUE;
    if (gimple_assign_single_p(work) && CONSTANT_CLASS_P(gimple_assign_rhs1(work)))
        return ASSIGNS_CONSTANT;
    return follows_comparison_with(store, target) ? ASSIGNS_EXTREME : ASSIGNS_VALUE;
}

static const char *name_called_by(gimple *statement)
{
    return libc_name(name_of(callee_of(statement)));
}

static assignment_sort sort_of_argument(gimple *call, unsigned index)
{
    const char *callee = name_called_by(call);
    const libc_function *known = libc_find(callee);
    if (known == nullptr)
        return strcmp(callee, "operator>>") == 0 ? ASSIGNS_INPUT : ASSIGNS_BY_CALL;
    unsigned role = known->roles[MIN(index, LIBC_MOST_ARGUMENTS - 1u)];
    bool writes = role == LIBC_WRITES || role == LIBC_WRITES_STRING || role == LIBC_UNSEEN;
    if (libc_has_role(callee, LIBC_SCAN_FORMAT) ? role == LIBC_NO_ARGUMENT
                                                : writes && libc_has_trait(callee, LIBC_INPUT))
        return ASSIGNS_INPUT;
    return writes ? ASSIGNS_BY_CALL : ASSIGNS_NOTHING;
}

/* gcc's own calls, as for -ftrivial-auto-var-init, are not the program's. */
static bool is_compilers(gimple *statement)
{
    if (gimple_assign_single_p(statement) && TREE_CODE(gimple_assign_rhs1(statement)) == SSA_NAME)
        statement = SSA_NAME_DEF_STMT(gimple_assign_rhs1(statement));
    return gimple_clobber_p(statement) ||
           (is_gimple_call(statement) && gimple_call_internal_p(statement));
}

static void gather(gimple *statement, vec<mention> &mentions)
{
    tree target = gimple_get_lhs(statement);
    if (tree local = local_of(target))
        mentions.safe_push({local, statement, sort_of_store(statement)});
    for (unsigned i = 0; is_gimple_call(statement) && i < gimple_call_num_args(statement); i++) {
        if (tree local = local_pointed_to(gimple_call_arg(statement, i))) {
            mentions.safe_push({local, statement, sort_of_argument(statement, i)});
            mentions.safe_push({local, statement, ASSIGNS_NOTHING});
        }
    }
    if (is_gimple_assign(statement) && TREE_CODE(target) != SSA_NAME)
        if (tree local = local_pointed_to(gimple_assign_rhs1(statement)))
            mentions.safe_push({local, statement, ASSIGNS_BY_POINTER});
    for (unsigned i = 0; i < gimple_num_ops(statement); i++) {
        tree operand = gimple_op(statement, i);
        bool is_stored = i == 0 && target != NULL_TREE;
        if (operand != NULL_TREE && TREE_CODE(operand) == ADDR_EXPR) {
            operand = TREE_OPERAND(operand, 0);
            is_stored = true;
        }
        if (!is_stored && local_of(operand))
            mentions.safe_push({local_of(operand), statement, ASSIGNS_NOTHING});
        for (; operand != NULL_TREE && handled_component_p(operand);
             operand = TREE_OPERAND(operand, 0))
            if (TREE_CODE(operand) == ARRAY_REF && local_of(TREE_OPERAND(operand, 1)))
                mentions.safe_push({TREE_OPERAND(operand, 1), statement, ASSIGNS_NOTHING});
    }
}

/* The blocks from whose end a path leads to `use`. */
static void find_leading(basic_block use, bool in_same_pass, bitmap found)
{
    auto_vec<basic_block> pending;
    for (pending.safe_push(use); !pending.is_empty();)
        for (edge entry : pending.pop()->preds) {
            bool starts_a_pass = (entry->flags & EDGE_DFS_BACK) != 0 &&
                                 flow_bb_inside_loop_p(entry->dest->loop_father, use);
            if (!(in_same_pass && starts_a_pass) && bitmap_set_bit(found, entry->src->index))
                pending.safe_push(entry->src);
        }
}

static bool surely_precedes(gimple *first, gimple *second)
{
    return gimple_bb(first) == gimple_bb(second)
               ? gimple_uid(first) < gimple_uid(second)
               : dominated_by_p(CDI_DOMINATORS, gimple_bb(second), gimple_bb(first));
}

static void write_down(assignment record, const char *callee)
{
    strncpy(record.callee, callee, sizeof record.callee - 1);
    fputs("\t.pushsection " ASSIGNMENTS_SECTION ", \"\", %progbits\n\t.byte ", asm_out_file);
    for (size_t i = 0; i < sizeof record; i++)
        fprintf(asm_out_file, "%s%d", i > 0 ? "," : "",
                reinterpret_cast<unsigned char *>(&record)[i]);
    fputs("\n\t.popsection\n", asm_out_file);
}

static uint32_t line_of(gimple *statement)
{
    return expand_location(gimple_location(statement)).line;
}

/* False if the local surely has a value there. */
static bool describe_use(const mention &use, const vec<mention> &stores)
{
    for (const mention &store : stores)
        if (gimple_get_lhs(store.statement) == use.local &&
            surely_precedes(store.statement, use.statement))
            return false;
    auto_bitmap directly, at_all;
    find_leading(gimple_bb(use.statement), true, directly);
    find_leading(gimple_bb(use.statement), false, at_all);
    expanded_location where = expand_location(DECL_SOURCE_LOCATION(use.local));
    assignment record = {};
    record.local = assignment_key(where.file ? where.file : "", where.line, name_of(use.local));
    record.use_line = line_of(use.statement);
    if (stores.is_empty())
        write_down(record, "");
    for (const mention &store : stores) {
        int block = gimple_bb(store.statement)->index;
        record.line = line_of(store.statement);
        record.sort = store.sort;
        record.order = surely_precedes(store.statement, use.statement) ? ORDER_SURELY_BEFORE
                       : bitmap_bit_p(directly, block)                 ? ORDER_MAYBE_BEFORE
                       : bitmap_bit_p(at_all, block)                   ? ORDER_EARLIER_PASS
                                                                       : ORDER_NEVER_BEFORE;
        write_down(record, name_called_by(store.statement));
    }
    return true;
}

static void describe_local(tree local, const vec<mention> &mentions)
{
    auto_vec<mention> stores;
    for (const mention &each : mentions)
        if (each.local == local && each.sort != ASSIGNS_NOTHING)
            stores.safe_push(each);
    uint32_t described = 0;
    for (const mention &each : mentions)
        if (each.local == local && each.sort == ASSIGNS_NOTHING &&
            stores.length() <= MOST_ASSIGNMENTS && line_of(each.statement) != described &&
            describe_use(each, stores))
            described = line_of(each.statement);
}

void assignments_describe()
{
    if (DECL_IN_SYSTEM_HEADER(current_function_decl) || n_basic_blocks_for_fn(cfun) > MOST_BLOCKS)
        return;
    auto_vec<mention> mentions;
    unsigned number = 0;
    for (gimple *statement : statements()) {
        gimple_set_uid(statement, number++);
        if (!is_compilers(statement))
            gather(statement, mentions);
    }
    mark_dfs_back_edges();
    calculate_dominance_info(CDI_DOMINATORS);
    hash_set<tree> described;
    for (const mention &each : mentions)
        if (!described.add(each.local))
            describe_local(each.local, mentions);
    free_dominance_info(CDI_DOMINATORS);
}
