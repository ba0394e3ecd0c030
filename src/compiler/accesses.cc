/* Puts a look at the marks before each load and store, as protocol/rebuilt.h describes. */
#include "compiler/marks.h"
#include "compiler/steps.h"
#include "compiler/uses.h"

enum { WIDEST_INLINE = 4 * WORD };

struct check {
    gimple *statement;
    const char *function;
    place target;
    place source;           /* of a copy */
    tree padding = nullptr; /* of a store */
    /* Fast hash functions load the whole word that a string ends in, and mask off the excess. If
     * this is not 0, so many bytes of a load are enough to pass the test. */
    HOST_WIDE_INT kept = 0;
};

/* Chooses the checks of a function. All are chosen before any is added, as that splits blocks. */
class check_list : public auto_vec<check>
{
  public:
    void consider(gimple *statement)
    {
        if (gimple_bb(statement) != block)
            settled.empty();
        block = gimple_bb(statement);
        if (gassign *assignment = dyn_cast<gassign *>(statement)) {
            if (gimple_assign_single_p(assignment) && !gimple_clobber_p(assignment) &&
                !reads_a_mark(assignment))
                consider_assignment(assignment);
        } else if (is_gimple_call(statement)) {
            if (!gimple_call_internal_p(statement) && !must_come_first(statement))
                consider_call(statement);
            if (gimple_vdef(statement) != NULL_TREE)
                settled.empty();
        } else if (gasm *assembly = dyn_cast<gasm *>(statement)) {
            consider_outputs(assembly);
        }
    }

  private:
    basic_block block = nullptr;
    /* The operands that this block has shown to be in bounds and set. */
    hash_set<tree_operand_hash> settled;
    gimple *copied = nullptr;

    void add_load(gimple *statement, tree operand, use purpose)
    {
        static const char *const functions[] = {"__heapguard_load", nullptr, "__heapguard_use",
                                                "__heapguard_follow"};
        place target = place_of(operand);
        if (!target || settled.contains(operand))
            return;
        bool is_word = target.size <= target.alignment && target.size <= WORD;
        HOST_WIDE_INT kept = is_word ? bytes_kept_of(statement) : 0;
        safe_push({statement, functions[static_cast<int>(purpose)], target, {}, nullptr, kept});
        if (purpose != use::none && kept == 0)
            settled.add(operand);
    }

    void add_store(gimple *statement, tree operand)
    {
        place target = place_of(operand);
        if (target && !settled.add(operand))
            safe_push({statement,
                       "__heapguard_store",
                       target,
                       {},
                       size_constant(padding_after(operand))});
    }

    /* The store that takes what a statement loads straight to memory: itself, or the next. */
    static gimple *store_of(gassign *load)
    {
        tree value = gimple_assign_lhs(load);
        if (TREE_CODE(value) != SSA_NAME)
            return load;
        gimple_stmt_iterator at = gsi_for_stmt(load);
        gsi_next_nondebug(&at);
        gimple *next = gsi_end_p(at) ? nullptr : gsi_stmt(at);
        bool stores = next != nullptr && gimple_assign_single_p(next) && gimple_store_p(next) &&
                      gimple_assign_rhs1(next) == value && has_single_use(value) &&
                      use_by(next, value) == use::none;
        return stores ? next : nullptr;
    }

    bool add_copy(gassign *load)
    {
        gimple *store = store_of(load);
        place target = place_of(store != nullptr ? gimple_assign_lhs(store) : NULL_TREE);
        place source = place_of(target ? gimple_assign_rhs1(load) : NULL_TREE);
        if (!source || source.size != target.size || !source.whole_bytes || !target.whole_bytes)
            return false;
        safe_push({load, "__heapguard_copy", target, source});
        settled.remove(gimple_assign_lhs(store));
        copied = store;
        return true;
    }

    void consider_assignment(gassign *assignment)
    {
        if (gimple_assign_load_p(assignment) && !add_copy(assignment))
            add_load(assignment, gimple_assign_rhs1(assignment), use_of_load(assignment));
        if (assignment != copied)
            add_store(assignment, gimple_assign_lhs(assignment));
    }

    void consider_call(gimple *call)
    {
        for (unsigned i = 0; i < gimple_call_num_args(call); i++)
            add_load(call, gimple_call_arg(call, i), use::none);
        if (tree object = atomic_object_of(call)) {
            if (strstr(name_of(gimple_call_fndecl(call)), "_load_") != nullptr)
                add_load(call, object, use::none);
            else
                add_store(call, object);
        }
        add_store(call, gimple_call_lhs(call));
    }

    /* A memory operand may be declared wider than what the instruction touches. */
    void consider_outputs(gasm *assembly)
    {
        for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++) {
            tree output = TREE_VALUE(gimple_asm_output_op(assembly, i));
            if (is_gimple_reg_type(TREE_TYPE(output)))
                add_store(assembly, output);
        }
    }
};

/* The block that is reached when the marks do not allow the access. */
static basic_block add_test(code &test, check one, tree target, tree source)
{
    if (one.kept != 0)
        one.target.size = MIN(one.kept, one.target.size);
    tree marks = read_marks(test, target, one.target);
    if (source != NULL_TREE)
        marks = test.compute(BIT_IOR_EXPR, marks, read_marks(test, source, one.source));
    tree type = TREE_TYPE(marks);
    basic_block doubt = test.branch_before(one.statement, NE_EXPR, marks, build_zero_cst(type));
    if (source != NULL_TREE || one.target.size >= WORD || one.target.size > one.target.alignment)
        return doubt;
    tree last = offset_by(test, target, one.target.size - 1);
    tree within_word = test.compute(BIT_AND_EXPR, last, size_constant(WORD - 1));
    return test.branch_in(doubt, GE_EXPR, test.value(type, within_word), marks);
}

static void add_check(const check &one)
{
    code test(gimple_location(one.statement));
    tree target = test.value(size_type_node, one.target.address);
    tree source = one.source ? test.value(size_type_node, one.source.address) : NULL_TREE;
    tree size = size_constant(one.target.size);
    basic_block doubt =
        one.target.size <= WIDEST_INLINE ? add_test(test, one, target, source) : nullptr;
    if (source != NULL_TREE)
        test.ask(one.function, {target, source, size});
    else if (one.padding != NULL_TREE)
        test.ask(one.function, {target, size, one.padding});
    else
        test.ask(one.function, {target, size});
    if (doubt != nullptr)
        test.put_in(doubt);
    else
        test.put_before(one.statement);
}

void accesses_check()
{
    check_list checks;
    calculate_dominance_info(CDI_POST_DOMINATORS);
    for (gimple *statement : statements())
        checks.consider(statement);
    free_dominance_info(CDI_POST_DOMINATORS);
    for (const check &one : checks)
        add_check(one);
}
