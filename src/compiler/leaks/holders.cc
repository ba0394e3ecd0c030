/* Tells the library wherever a variable or a word of memory gains or gives up a pointer, as
 * protocol/holders.h has it. It runs after the checks are placed, so that they pass over its code.
 */
#include "compiler/leaks/notes.h"
#include "compiler/leaks/overwrites.h"
#include "compiler/leaks/scopes.h"
#include "compiler/leaks/spelling.h"
#include "compiler/steps.h"
#include "protocol/libc.h"

/* The program's own, without those of the checks. */
static hash_set<gimple *> *own_statements;

void holders_prepare()
{
    delete own_statements;
    own_statements = new hash_set<gimple *>;
    if (holders_are_tracked())
        for (gimple *statement : statements())
            own_statements->add(statement);
}

/* The pointer variable that an SSA name is a value of, or NULL_TREE. */
static tree pointer_variable(tree value)
{
    tree variable = TREE_CODE(value) == SSA_NAME ? SSA_NAME_VAR(value) : NULL_TREE;
    return variable != NULL_TREE && scopes_mark_end_of(variable) ? variable : NULL_TREE;
}

/* A variable that steps through a block still stands for its start. */
static bool only_advances(gimple *statement, tree variable)
{
    return is_gimple_assign(statement) && gimple_assign_rhs_code(statement) == POINTER_PLUS_EXPR &&
           behind_temporaries(gimple_assign_rhs1(statement)) == variable;
}

static void note_target(gimple *statement, tree target)
{
    notes note(gimple_location(statement));
    if (tree variable = pointer_variable(target)) {
        if (!only_advances(statement, variable))
            note.assign(variable, target, note.site(LOSS_ASSIGNED, variable));
        note.put_after(statement);
    } else if (is_holding_memory(target)) {
        mark_addressable(target);
        tree address = build_fold_addr_expr(unshare_expr(target));
        if (!is_gimple_assign(statement) || !is_data_pointer(TREE_TYPE(target))) {
            note_bytes(statement, address, TYPE_SIZE_UNIT(TREE_TYPE(target)), target, "");
            return;
        }
        note.ask("__heapguard_replace",
                 {address, gimple_assign_rhs1(statement), note.site(LOSS_ASSIGNED, target)});
        note.put_before(statement);
    }
}

/* A call that is given a result, or a pointer that was made from it. */
struct consumer {
    gimple *call;
    tree argument;
};

/* Whether a result goes to a variable, to memory or to the caller. */
static bool is_kept(tree value, vec<consumer> &consumers, hash_set<tree> &seen)
{
    if (TREE_CODE(value) != SSA_NAME)
        return is_holding_memory(value);
    tree variable = SSA_NAME_VAR(value);
    if (variable != NULL_TREE && !DECL_ARTIFICIAL(variable))
        return true;
    if (seen.add(value))
        return false;
    for (gimple *reader : readers(value)) {
        if (is_a<gphi *>(reader) && is_kept(gimple_phi_result(reader), consumers, seen))
            return true;
        if (!own_statements->contains(reader))
            continue;
        if (is_gimple_call(reader) && !gimple_call_internal_p(reader) && !must_come_first(reader))
            consumers.safe_push({reader, value});
        bool hands_on = is_gimple_assign(reader) && gimple_assign_rhs1(reader) == value &&
                        POINTER_TYPE_P(TREE_TYPE(gimple_assign_lhs(reader)));
        if (is_a<greturn *>(reader) ||
            (hands_on && is_kept(gimple_assign_lhs(reader), consumers, seen)))
            return true;
    }
    return false;
}

static void note_result(gcall *call, const char *name)
{
    tree result = gimple_call_lhs(call);
    auto_vec<consumer> consumers;
    hash_set<tree> seen;
    if (!is_data_pointer(gimple_call_return_type(call)) || gimple_call_noreturn_p(call) ||
        gimple_alloca_call_p(call) ||
        (result != NULL_TREE &&
         (TREE_CODE(result) != SSA_NAME || is_kept(result, consumers, seen))))
        return;
    if (result == NULL_TREE) {
        gimple_call_set_lhs(call, result = make_ssa_name(gimple_call_return_type(call)));
        update_stmt(call);
    }
    notes note(gimple_location(call));
    tree site = note.site(LOSS_RESULT, NULL_TREE, name);
    for (consumer each : consumers) {
        note.ask("__heapguard_discard",
                 {undisguised(disguise_before(each.call, each.argument)), site});
        note.put_after(each.call);
    }
    if (consumers.is_empty()) {
        note.ask("__heapguard_discard", {result, site});
        note.put_after(call);
    }
}

/* An object has had its destructor by now. */
static void note_object_end(gimple *mark)
{
    tree object = object_at(gimple_call_arg(mark, 1));
    if (object == NULL_TREE || !VAR_P(object) || scopes_mark_end_of(object) ||
        !contains_pointers(TREE_TYPE(object)) || int_size_in_bytes(TREE_TYPE(object)) <= 0)
        return;
    notes note(gimple_has_location(mark) ? gimple_location(mark) : DECL_SOURCE_LOCATION(object));
    note.end(object, LOSS_SCOPE_END);
    note.put_before(mark);
}

static void note_call(gcall *call)
{
    tree callee = gimple_call_fndecl(call);
    const char *name = name_of(callee);
    if (asan_mark_p(call, ASAN_MARK_POISON))
        note_object_end(call);
    if (gimple_call_internal_p(call) || startswith(name, "__heapguard_"))
        return;
    bool is_library = is_in_library(callee);
    if (is_library) {
        name = libc_name(name);
        if (!is_listed(name, " free realloc reallocarray ") && !DECL_IS_OPERATOR_DELETE_P(callee))
            note_library_call(call, name);
    }
    bool gives_a_block = !is_library || libc_find(name) == nullptr ||
                         libc_has_trait(name, LIBC_ALLOCATES) || libc_has_trait(name, LIBC_OPENS);
    if (is_users_function() && gives_a_block)
        note_result(call, callee != NULL_TREE && DECL_IS_OPERATOR_NEW_P(callee) ? "new" : name);
}

static void note_return(greturn *statement)
{
    tree value = gimple_return_retval(statement);
    if (value == NULL_TREE || !is_users_function() || !contains_pointers(TREE_TYPE(value)))
        return;
    if (!AGGREGATE_TYPE_P(TREE_TYPE(value))) {
        note_value(statement, "__heapguard_return", value);
    } else if (DECL_P(value) && int_size_in_bytes(TREE_TYPE(value)) > 0) {
        notes note(gimple_location(statement));
        note.ask_about("__heapguard_return_bytes", value);
        note.put_before(statement);
    }
}

static bool makes_number_of_pointer(gimple *statement)
{
    return gimple_assign_cast_p(statement) &&
           is_data_pointer(TREE_TYPE(gimple_assign_rhs1(statement))) &&
           INTEGRAL_TYPE_P(TREE_TYPE(gimple_assign_lhs(statement))) &&
           TYPE_PRECISION(TREE_TYPE(gimple_assign_lhs(statement))) == POINTER_SIZE;
}

static void note_statement(gimple *statement)
{
    if (gcall *call = dyn_cast<gcall *>(statement))
        note_call(call);
    else if (greturn *leaving = dyn_cast<greturn *>(statement))
        note_return(leaving);
    else if (makes_number_of_pointer(statement))
        note_value(statement, "__heapguard_escape", gimple_assign_rhs1(statement));
    tree target = gimple_get_lhs(statement);
    bool is_internal = is_gimple_call(statement) && gimple_call_internal_p(statement);
    if (target != NULL_TREE && !is_internal && !gimple_clobber_p(statement))
        note_target(statement, target);
}

/* A parameter only borrows the caller's pointer, but a thread's function has no caller. */
static void note_thread_argument()
{
    tree argument = DECL_ARGUMENTS(current_function_decl);
    if (argument == NULL_TREE || DECL_CHAIN(argument) != NULL_TREE ||
        TYPE_MAIN_VARIANT(TREE_TYPE(argument)) != ptr_type_node || !is_gimple_reg(argument) ||
        !scopes_mark_end_of(argument) || !cgraph_node::get(current_function_decl)->address_taken)
        return;
    gimple *start = gimple_build_nop();
    gsi_insert_on_edge_immediate(single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun)), start);
    notes note(DECL_SOURCE_LOCATION(argument));
    note.assign(argument, get_or_create_ssa_default_def(cfun, argument),
                note.site(LOSS_ASSIGNED, argument));
    note.put_before(start);
}

void holders_note()
{
    statements all;
    notes::start_function();
    if (holders_are_tracked())
        note_thread_argument();
    for (gimple *statement : all)
        if (own_statements->contains(statement))
            note_statement(statement);
    /* By now it is known which variables ever get a value. */
    for (gimple *statement : all) {
        auto_vec<tree> variables;
        loss_cause cause = scopes_ending_at(statement, variables);
        if (cause == LOSS_UNKNOWN)
            continue;
        notes note(gimple_location(statement));
        for (tree variable : variables)
            note.end(variable, cause);
        note.put_before(statement);
        remove_statement(statement);
    }
}
