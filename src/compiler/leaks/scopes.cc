#include "compiler/leaks/scopes.h"

#include "compiler/emit/emit.h"
#include "compiler/steps.h"

static const char scope_end[] = "__heapguard_scope_end";

/* For each call, the numbers of its variables, and then a 0. The call has the index of the first.
 */
static auto_vec<unsigned> ending_numbers;

bool is_data_pointer(tree type)
{
    return TREE_CODE(type) == POINTER_TYPE && !FUNC_OR_METHOD_TYPE_P(TREE_TYPE(type)) &&
           ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(type)));
}

bool contains_pointers(tree type)
{
    if (TREE_CODE(type) == ARRAY_TYPE)
        return contains_pointers(TREE_TYPE(type));
    if (!RECORD_OR_UNION_TYPE_P(type))
        return is_data_pointer(type);
    for (tree field = TYPE_FIELDS(type); field != NULL_TREE; field = DECL_CHAIN(field))
        if (TREE_CODE(field) == FIELD_DECL && contains_pointers(TREE_TYPE(field)))
            return true;
    return false;
}

bool scopes_mark_end_of(tree variable)
{
    return is_users_function() && auto_var_p(variable) && !DECL_ARTIFICIAL(variable) &&
           !DECL_HAS_VALUE_EXPR_P(variable) && !TREE_ADDRESSABLE(TREE_TYPE(variable)) &&
           int_size_in_bytes(TREE_TYPE(variable)) > 0 && contains_pointers(TREE_TYPE(variable));
}

/* It stays the same when a function is inlined. */
static unsigned number_of(tree variable)
{
    return DECL_UID(DECL_ORIGIN(variable)) + 1;
}

loss_cause scopes_ending_at(gimple *statement, vec<tree> &variables)
{
    if (!is_call_of(statement, scope_end))
        return LOSS_UNKNOWN;
    for (size_t i = tree_to_uhwi(gimple_call_arg(statement, 0)); ending_numbers[i] != 0; i++) {
        for (tree each = DECL_ARGUMENTS(current_function_decl); each; each = DECL_CHAIN(each))
            if (number_of(each) == ending_numbers[i])
                variables.safe_push(each);
        for (unsigned at = 0; at < vec_safe_length(cfun->local_decls); at++)
            if (tree each = (*cfun->local_decls)[at]; number_of(each) == ending_numbers[i])
                variables.safe_push(each);
    }
    return static_cast<loss_cause>(tree_to_uhwi(gimple_call_arg(statement, 1)));
}

struct scope {
    const scope *outer;
    tree variables; /* a chain */
    bool catches;   /* it is the body of a try, and has no variables */
    hash_set<tree> labels;
    bool calls_setjmp = false;

    scope(const scope *around, tree chain, gimple_seq body, bool is_try = false)
        : outer(around), variables(chain), catches(is_try)
    {
        auto note = [](gimple_stmt_iterator *at, bool *, walk_stmt_info *walk) {
            scope *self = static_cast<scope *>(walk->info);
            if (glabel *label = dyn_cast<glabel *>(gsi_stmt(*at)))
                self->labels.add(gimple_label_label(label));
            self->calls_setjmp |= must_come_first(gsi_stmt(*at));
            return NULL_TREE;
        };
        walk_stmt_info walk = {};
        walk.info = this;
        walk_gimple_seq(body, note, nullptr, &walk);
    }
};

/* The first scope outwards that passes the test, or null. */
template <typename test> static const scope *outwards(const scope *from, test stays)
{
    while (from != nullptr && !stays(const_cast<scope *>(from)))
        from = from->outer;
    return from;
}

/* The first to be declared is the likeliest owner, so it ends last. */
static void add_numbers(tree variable)
{
    auto_vec<tree> list;
    for (; variable != NULL_TREE; variable = DECL_CHAIN(variable))
        if (scopes_mark_end_of(variable))
            list.safe_push(variable);
    while (!list.is_empty())
        ending_numbers.safe_push(number_of(list.pop()));
}

/* A call for leaving `from` and those around it, short of `to`. Null if none has such variables. */
static gimple *end_of(const scope *from, const scope *to, loss_cause cause, location_t place)
{
    unsigned first = ending_numbers.length();
    for (; from != to; from = from->outer)
        add_numbers(from->variables);
    if (ending_numbers.length() == first)
        return nullptr;
    ending_numbers.safe_push(0);
    gimple *call =
        library_call(scope_end, {size_constant(first), size_constant(cause)}, effect::inert);
    gimple_set_location(call, place);
    return call;
}

static gimple *end_by_jump(const scope *from, tree label, location_t place)
{
    const scope *to = outwards(from, [=](scope *each) { return each->labels.contains(label); });
    return to != nullptr ? end_of(from, to, LOSS_JUMP, place) : nullptr;
}

static gimple *end_by_return(const scope *from, location_t place)
{
    place = LOCATION_LOCUS(place);
    bool is_written = place > BUILTINS_LOCATION && place != cfun->function_end_locus;
    return is_written ? end_of(from, nullptr, LOSS_RETURN, place)
                      : end_of(from, nullptr, LOSS_FUNCTION_END, cfun->function_end_locus);
}

/* `if (a && b) break;` has become one statement. Gives the label that it should go to instead. */
static tree by_way_of_end(gimple_stmt_iterator at, const scope *from, tree label)
{
    location_t place = gimple_location(gsi_stmt(at));
    gimple *end = label != NULL_TREE ? end_by_jump(from, label, place) : nullptr;
    if (end == nullptr)
        return label;
    tree way_out = create_artificial_label(place);
    gsi_insert_after_without_update(&at, gimple_build_label(way_out), GSI_NEW_STMT);
    gsi_insert_after_without_update(&at, end, GSI_NEW_STMT);
    gsi_insert_after_without_update(&at, gimple_build_goto(label), GSI_NEW_STMT);
    const_cast<scope *>(from)->labels.add(way_out);
    return way_out;
}

static gimple *end_by_call(const scope *from, gimple *call)
{
    const char *name = name_of(callee_of(call));
    if (strcmp(name, "pthread_exit") == 0)
        return end_of(from, nullptr, LOSS_RETURN, gimple_location(call));
    bool leaves = is_listed(name, " longjmp _longjmp siglongjmp ") &&
                  outwards(from, [](scope *each) { return each->calls_setjmp; }) == nullptr;
    return leaves ? end_of(from, nullptr, LOSS_JUMP, gimple_location(call)) : nullptr;
}

/* Each call gets a cleanup of its own, which knows its line. */
static void mark_throw(gimple_stmt_iterator *at, const scope *from)
{
    gimple *call = gsi_stmt(*at);
    if (!lang_GNU_CXX() || !flag_exceptions || gimple_call_flags(call) & ECF_NOTHROW ||
        gimple_call_internal_p(call) || must_come_first(call) || !gimple_has_location(call))
        return;
    const scope *to = outwards(from, [](scope *each) { return each->catches; });
    if (gimple *end = end_of(from, to, LOSS_EXCEPTION, gimple_location(call))) {
        gtry *wrapper =
            gimple_build_try(nullptr, gimple_seq_alloc_with_stmt(end), GIMPLE_TRY_CATCH);
        gsi_set_stmt(at, wrapper);
        call->next = nullptr;
        call->prev = call;
        gimple_try_set_eval(wrapper, call);
    }
}

static void mark_sequence(gimple_seq *body, const scope *around);

/* The compiler keeps no place for the closing brace of an inner scope. */
static void mark_scope(gimple_seq *body, const scope *around, tree variables,
                       bool is_whole_function)
{
    scope inner(around, variables, *body);
    mark_sequence(body, &inner);
    gimple *end = is_whole_function
                      ? end_of(&inner, around, LOSS_FUNCTION_END, cfun->function_end_locus)
                      : end_of(&inner, around, LOSS_SCOPE_END, UNKNOWN_LOCATION);
    if (end != nullptr && gimple_seq_may_fallthru(*body))
        gimple_seq_add_stmt_without_update(body, end);
}

static void mark_try(gtry *attempt, const scope *around)
{
    gimple *handler = gimple_seq_first_stmt(gimple_try_cleanup(attempt));
    if (handler == nullptr || !is_a<gcatch *>(handler)) {
        mark_sequence(gimple_try_eval_ptr(attempt), around);
        /* The rest of a catch, or a destructor's call, has no way out of its own. */
        return;
    }
    scope body(around, NULL_TREE, gimple_try_eval(attempt), true);
    mark_sequence(gimple_try_eval_ptr(attempt), &body);
    mark_sequence(gimple_try_cleanup_ptr(attempt), around);
}

static void mark_sequence(gimple_seq *body, const scope *around)
{
    for (gimple_stmt_iterator at = gsi_start(*body); !gsi_end_p(at); gsi_next(&at)) {
        gimple *statement = gsi_stmt(at), *end = nullptr;
        if (gbind *bind = dyn_cast<gbind *>(statement)) {
            mark_scope(gimple_bind_body_ptr(bind), around, gimple_bind_vars(bind),
                       gimple_bind_block(bind) == DECL_INITIAL(current_function_decl));
        } else if (gtry *attempt = dyn_cast<gtry *>(statement)) {
            mark_try(attempt, around);
        } else if (gcatch *handler = dyn_cast<gcatch *>(statement)) {
            mark_sequence(gimple_catch_handler_ptr(handler), around);
        } else if (gcond *test = dyn_cast<gcond *>(statement)) {
            gimple_cond_set_true_label(test,
                                       by_way_of_end(at, around, gimple_cond_true_label(test)));
            gimple_cond_set_false_label(test,
                                        by_way_of_end(at, around, gimple_cond_false_label(test)));
        } else if (is_a<ggoto *>(statement) && gimple_has_location(statement)) {
            end = end_by_jump(around, gimple_goto_dest(statement), gimple_location(statement));
        } else if (is_a<greturn *>(statement)) {
            end = end_by_return(around, gimple_location(statement));
        } else if (is_gimple_call(statement) && (end = end_by_call(around, statement)) == nullptr) {
            mark_throw(&at, around);
        }
        if (end != nullptr)
            gsi_insert_before_without_update(&at, end, GSI_SAME_STMT);
    }
}

void scopes_mark()
{
    gbind *whole =
        safe_dyn_cast<gbind *>(gimple_seq_first_stmt(gimple_body(current_function_decl)));
    if (whole == nullptr || !holders_are_tracked() || !is_users_function())
        return;
    scope parameters(nullptr, DECL_ARGUMENTS(current_function_decl), nullptr);
    scope locals(&parameters, gimple_bind_vars(whole), gimple_bind_body(whole));
    gimple_seq *body = gimple_bind_body_ptr(whole);
    mark_sequence(body, &locals);
    if (gimple *end = end_by_return(&locals, UNKNOWN_LOCATION);
        end && gimple_seq_may_fallthru(*body))
        gimple_seq_add_stmt_without_update(body, end);
}
