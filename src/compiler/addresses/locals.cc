/* Tells the library of the locals that live in memory. gcc marks each declaration that has no
 * initialiser with a call of .DEFERRED_INIT, which its own warnings know to look through. */
#include "compiler/addresses/escapes.h"
#include "compiler/emit/emit.h"
#include "compiler/emit/places.h"
#include "compiler/emit/records.h"
#include "compiler/steps.h"
#include "compiler/unset/unset.h"

bool locals_start_unset;

static void declare_unset(code &where, tree address, tree size, bool is_private)
{
    where.add(
        library_call(is_private ? "__heapguard_declare_private" : "__heapguard_declare",
                     {where.value(ptr_type_node, address), where.value(size_type_node, size)}));
}

/* A scalar in memory gets its lack of a value by way of a temporary. */
static bool leaves_memory_unset(gimple *statement)
{
    if (!gimple_store_p(statement))
        return false;
    if (is_declaration(statement))
        return true;
    if (!gimple_assign_single_p(statement) || TREE_CODE(gimple_assign_rhs1(statement)) != SSA_NAME)
        return false;
    gimple *origin = SSA_NAME_DEF_STMT(gimple_assign_rhs1(statement));
    tree variable = gimple_assign_lhs(statement);
    return is_declaration(origin) && VAR_P(variable) &&
           strcmp(name_of(variable), declared_name(origin)) == 0;
}

static void replace_with_declaration(gimple *statement, escapes &addresses)
{
    tree variable = gimple_get_lhs(statement);
    if (give_red_zones(variable)) {
        code declaration(gimple_location(statement));
        declare_unset(declaration, build_fold_addr_expr(variable), DECL_SIZE_UNIT(variable),
                      addresses.is_private(variable));
        declaration.put_before(statement);
    }
    remove_statement(statement);
}

/* A frame too big for the usual stack gets no red zones. Laying them out would overflow the stack
 * at the opening brace, and not at the line where the plain program does. */
void locals_weigh()
{
    const HOST_WIDE_INT usual_stack = 8 << 20;
    HOST_WIDE_INT total = 0;
    for (unsigned i = 0; i < vec_safe_length(cfun->local_decls); i++)
        if (tree local = (*cfun->local_decls)[i]; auto_var_p(local))
            total += MAX(int_size_in_bytes(TREE_TYPE(local)), 0);
    param_asan_stack = total < usual_stack;
    static const int usual_threshold = param_use_after_scope_direct_emission_threshold;
    param_use_after_scope_direct_emission_threshold = has_very_many_locals() ? 0 : usual_threshold;
}

/* A longjmp back into braces that have closed starts the life of their locals again, unseen. */
void locals_outlast_jumps()
{
    statements all;
    bool may_jump_back = false;
    for (gimple *statement : all)
        may_jump_back |= must_come_first(statement);
    for (gimple *statement : all)
        if (may_jump_back && asan_mark_p(statement, ASAN_MARK_POISON))
            remove_statement(statement);
}

/* A frame that can outlast its function costs time, and only helps if an address gets out. */
static void choose_stack(escapes &addresses)
{
    param_asan_use_after_return = addresses.any_is_kept;
    /* The pointer to a nested function leads to code in the frame, and only the real stack runs
     * code. */
    for (gimple *statement : statements())
        if (gimple_call_builtin_p(statement, BUILT_IN_INIT_TRAMPOLINE))
            param_asan_use_after_return = false;
}

void locals_declare()
{
    escapes addresses;
    choose_stack(addresses);
    take_locals_with_red_zones().release();
    for (gimple *statement : statements()) {
        if (gimple_call_internal_p(statement, IFN_ASAN_MARK) && !asan_sanitize_stack_p())
            remove_statement(statement);
        else if (locals_start_unset && leaves_memory_unset(statement))
            replace_with_declaration(statement, addresses);
    }
}

/* As a function returns, gcc clears the marks of small locals, and of those that have a scope. */
void locals_clear_marks()
{
    vec<tree> locals = take_locals_with_red_zones();
    hash_set<tree> cleared;
    for (gimple *statement : statements())
        if (asan_mark_p(statement, ASAN_MARK_UNPOISON))
            cleared.add(get_base_address(TREE_OPERAND(gimple_call_arg(statement, 1), 0)));
    for (tree local : locals) {
        if (optimize || int_size_in_bytes(TREE_TYPE(local)) < ASAN_RED_ZONE_SIZE ||
            cleared.add(local))
            continue;
        for (edge way : EXIT_BLOCK_PTR_FOR_FN(cfun)->preds) {
            if (return_of(way) == nullptr)
                continue;
            code clear(gimple_location(return_of(way)));
            clear.add(library_call(
                "__asan_unpoison_stack_memory",
                {build_fold_addr_expr(local), clear.value(size_type_node, DECL_SIZE_UNIT(local))}));
            clear.put_before(return_of(way));
        }
    }
    locals.release();
}

/* A negative length would move the stack pointer back, over the frames that are in use. */
void locals_bound_lengths()
{
    for (gimple *statement : statements()) {
        if (!gimple_alloca_call_p(statement) || TREE_CONSTANT(gimple_call_arg(statement, 0)))
            continue;
        code bound(gimple_location(statement));
        tree length = bound.value(ptrdiff_type_node, gimple_call_arg(statement, 0));
        length = bound.compute(MAX_EXPR, length, build_zero_cst(ptrdiff_type_node));
        gimple_call_set_arg(statement, 0, bound.value(size_type_node, length));
        bound.put_before(statement);
    }
}

/* gcc reaches a variable-length array `name` through a pointer `name.1`. */
static const char *array_behind(tree pointer)
{
    tree identifier = TREE_CODE(pointer) == SSA_NAME ? SSA_NAME_IDENTIFIER(pointer) : NULL_TREE;
    const char *name = identifier != NULL_TREE ? IDENTIFIER_POINTER(identifier) : "";
    return strchr(name, '.') != nullptr ? name : "";
}

static bool is_outermost(tree block)
{
    tree origin = block != NULL_TREE ? block_ultimate_origin(block) : NULL_TREE;
    tree around = block != NULL_TREE ? BLOCK_SUPERCONTEXT(origin ? origin : block) : NULL_TREE;
    return around == NULL_TREE || TREE_CODE(around) == FUNCTION_DECL;
}

static void move_alloca(gimple *poison, gassign *result)
{
    tree start = gimple_call_arg(poison, 0), size = gimple_call_arg(poison, 1);
    const char *name = array_behind(gimple_assign_lhs(result));
    tree local = record_of_local(name, gimple_location(result), 0,
                                 name[0] == '\0' || is_outermost(gimple_block(result)));
    code move(gimple_location(result));
    tree home = move.result_of("__heapguard_alloca", {start, size, local});
    if (locals_start_unset)
        declare_unset(move, home, size, escapes().is_private(gimple_assign_lhs(result)));
    move.put_before(result);
    gimple_assign_set_rhs1(result, home);
    update_stmt(result);
    remove_statement(poison);
}

void locals_move_allocas()
{
    for (gimple *poison : statements()) {
        if (!is_call_of(poison, "__builtin___asan_alloca_poison"))
            continue;
        for (gimple *reader : readers(gimple_call_arg(poison, 0)))
            if (gimple_assign_ssa_name_copy_p(reader))
                move_alloca(poison, as_a<gassign *>(reader));
    }
}

static tree any_local_with_red_zones()
{
    for (unsigned i = 0; i < vec_safe_length(cfun->local_decls); i++)
        if (tree local = (*cfun->local_decls)[i];
            VAR_P(local) && TREE_USED(local) && !is_gimple_reg(local) &&
            DECL_SIZE(local) != NULL_TREE && tree_fits_shwi_p(DECL_SIZE(local)) &&
            !integer_zerop(DECL_SIZE(local)) && !DECL_ARTIFICIAL(local) && give_red_zones(local))
            return local;
    return NULL_TREE;
}

/* The locals with red zones are all found from one register. The debug information of unoptimised
 * code names it for the whole function, but gcc reuses it after their last use. A report, or gdb,
 * would then show some other memory. So it is needed at every end, and in every endless loop. */
void locals_stay_visible()
{
    tree local = optimize ? NULL_TREE : any_local_with_red_zones();
    if (local == NULL_TREE)
        return;
    auto_vec<basic_block> ends;
    connect_infinite_loops_to_exit();
    for (edge way : EXIT_BLOCK_PTR_FOR_FN(cfun)->preds)
        ends.safe_push(way->src);
    remove_fake_exit_edges();
    for (basic_block end : ends) {
        gimple *last = gsi_stmt(gsi_last_nondebug_bb(end));
        code need(last != nullptr ? gimple_location(last) : UNKNOWN_LOCATION);
        need.mention(local);
        if (last == nullptr || !stmt_ends_bb_p(last))
            need.put_in(end);
        else if (!must_come_first(last) && !gimple_call_internal_p(last, IFN_ABNORMAL_DISPATCHER))
            need.put_before(last);
    }
}
