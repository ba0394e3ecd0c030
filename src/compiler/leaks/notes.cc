#include "compiler/leaks/notes.h"

#include "compiler/emit/records.h"
#include "compiler/leaks/spelling.h"

/* For each variable of this function, another that has its last value, negated. The variable itself
 * may have none yet. */
static hash_map<tree, tree> *last_values;

void notes::start_function()
{
    delete last_values;
    last_values = new hash_map<tree, tree>;
}

static tree last_value_of(tree variable)
{
    bool existed = false;
    tree &last = last_values->get_or_insert(variable, &existed);
    if (existed)
        return last;
    /* In memory, it takes no register, and survives a longjmp. */
    last = create_tmp_var(size_type_node);
    TREE_THIS_VOLATILE(last) = TREE_SIDE_EFFECTS(last) = true;
    code start(UNKNOWN_LOCATION);
    start.add(gimple_build_assign(last, size_constant(0)));
    start.put_in(split_edge(single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun))));
    return last;
}

tree notes::site(loss_cause cause, tree holder, const char *callee)
{
    holder_site facts = {static_cast<uint16_t>(cause), false, 0, 0};
    if (holder != NULL_TREE && DECL_P(holder) && !DECL_ARTIFICIAL(holder)) {
        expanded_location declared = expand_location(DECL_SOURCE_LOCATION(holder));
        facts.is_parameter = TREE_CODE(holder) == PARM_DECL;
        facts.line = declared.line;
        facts.column = declared.column;
    }
    return record_of_holder(facts, spelling(holder).text, callee);
}

void notes::ask(const char *name, operands arguments)
{
    body.ask(name, arguments);
    is_empty = false;
}

void notes::ask_about(const char *name, tree variable, tree site)
{
    /* A result that goes back in registers has no address. */
    if (TREE_CODE(variable) == RESULT_DECL && !aggregate_value_p(variable, current_function_decl)) {
        tree copy = create_tmp_var(TREE_TYPE(variable));
        body.add(gimple_build_assign(copy, variable));
        variable = copy;
    }
    mark_addressable(variable);
    tree address = build_fold_addr_expr(variable), size = TYPE_SIZE_UNIT(TREE_TYPE(variable));
    if (site != NULL_TREE)
        ask(name, {address, size, site});
    else
        ask(name, {address, size});
}

void notes::assign(tree variable, tree value, tree site)
{
    tree last = last_value_of(variable), before = make_ssa_name(size_type_node);
    value = body.value(size_type_node, value);
    body.add(gimple_build_assign(before, last));
    body.add(gimple_build_assign(last, body.value(size_type_node, undisguised(value))));
    ask("__heapguard_assign", {undisguised(before), value, site});
}

void notes::end(tree variable, loss_cause cause)
{
    if (last_values->get(variable) != nullptr)
        assign(variable, size_constant(0), site(cause, variable));
    else if (!is_gimple_reg(variable) && TREE_ADDRESSABLE(variable))
        ask_about("__heapguard_vacate", variable, site(cause, variable));
}

void notes::put_before(gimple *statement)
{
    if (!is_empty && statement != nullptr)
        body.put_in(code(place).branch_if_flag(statement, "__heapguard_tracking", true));
    *this = notes(place);
}

void notes::put_after(gimple *statement)
{
    if (!is_empty)
        put_before(completes(statement) ? anchor_after(statement) : nullptr);
}

tree disguise_before(gimple *statement, tree pointer)
{
    code negation(gimple_location(statement));
    tree value = negation.value(size_type_node, undisguised(fold_convert(size_type_node, pointer)));
    negation.put_before(statement);
    return value;
}
