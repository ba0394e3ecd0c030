/* Compares each index with its array's length. Red zones cannot part a member or a row from the
 * next, and a far index jumps over them. Until the optimiser is done, the check is only a call. */
#include "compiler/addresses/arrays.h"
#include "compiler/emit/emit.h"
#include "compiler/emit/records.h"
#include "compiler/steps.h"

static const char bad_index[] = "__heapguard_bad_index";

static bool is_surely_below(tree index, tree length)
{
    return TREE_CODE(index) == INTEGER_CST && TREE_CODE(length) == INTEGER_CST &&
           tree_int_cst_lt(index, length);
}

static void mark_index(gimple *statement, tree element, rebuilt_index site)
{
    tree array = TREE_OPERAND(element, 0);
    tree index = fold_convert(size_type_node, TREE_OPERAND(element, 1));
    tree length = array_length(array);
    HOST_WIDE_INT element_size = int_size_in_bytes(TREE_TYPE(element));
    if (length == NULL_TREE || element_size <= 0 || is_surely_below(index, length))
        return;
    site.element_size = element_size;
    site.inner = !DECL_P(array) && TREE_CODE(array) != STRING_CST;
    mark_addressable(array);
    code mark(gimple_location(statement));
    mark.add(library_call(bad_index,
                          {mark.value(ptr_type_node, build_fold_addr_expr(array)),
                           mark.value(size_type_node, index), mark.value(size_type_node, length),
                           record_of_index(site, array_name(array))},
                          effect::inert));
    mark.put_before(statement);
}

/* From left to right, as the source has them. */
static void mark_indexes(gimple *statement, tree part, rebuilt_index site)
{
    if (!handled_component_p(part))
        return;
    rebuilt_index within_whole = site;
    if (TREE_CODE(part) == COMPONENT_REF && tree_fits_shwi_p(byte_position(TREE_OPERAND(part, 1))))
        within_whole.access_offset += int_byte_position(TREE_OPERAND(part, 1));
    mark_indexes(statement, TREE_OPERAND(part, 0), within_whole);
    if (TREE_CODE(part) == ARRAY_REF)
        mark_index(statement, part, site);
}

/* Nothing may part a load from the store of its value, or the two would not pass for a copy. */
static gimple *start_of_copy(gimple *store)
{
    gassign *load = load_behind(store);
    gimple_stmt_iterator before = gsi_for_stmt(store);
    gsi_prev_nondebug(&before);
    if (load == nullptr || gsi_end_p(before) || gsi_stmt(before) != load)
        return store;
    return is_part_of(gimple_assign_lhs(store), gimple_assign_lhs(load)) ? store : load;
}

/* An address, such as one past the end, is no access and is left alone. */
void indexes_mark()
{
    for (gimple *statement : statements()) {
        if (!is_gimple_assign(statement) && !is_gimple_call(statement))
            continue;
        for (unsigned i = gimple_num_ops(statement); i-- > 0;) {
            tree operand = gimple_op(statement, i);
            if (operand == NULL_TREE || !handled_component_p(operand))
                continue;
            rebuilt_index site = {};
            site.access_size = MAX(int_size_in_bytes(TREE_TYPE(operand)), 1);
            site.writes = i == 0;
            mark_indexes(site.writes ? start_of_copy(statement) : statement, operand, site);
        }
    }
}

void indexes_check()
{
    for (gimple *mark : statements()) {
        if (!is_call_of(mark, bad_index))
            continue;
        tree index = gimple_call_arg(mark, 1), length = gimple_call_arg(mark, 2);
        if (!is_surely_below(index, length)) {
            code check(gimple_location(mark));
            basic_block outside = check.branch_before(mark, GE_EXPR, index, length);
            check.ask(bad_index,
                      {gimple_call_arg(mark, 0), index, length, gimple_call_arg(mark, 3)});
            check.put_in(outside);
        }
        remove_statement(mark);
    }
}
