#include "compiler/emit/emit.h"

#include "arch/preserving.h"

tree kept_trees;

tree keep(tree node)
{
    kept_trees = tree_cons(NULL_TREE, node, kept_trees);
    return node;
}

static tree function_type(tree result, operands arguments, effect effects)
{
    auto_vec<tree> types;
    /* In gcc's notation: two letters for the result, and two for each argument. X is "unused". */
    char uses[32] = ". ";
    for (tree argument : arguments) {
        bool is_pointer = POINTER_TYPE_P(TREE_TYPE(argument));
        types.safe_push(is_pointer ? ptr_type_node : size_type_node);
        strcat(uses, is_pointer ? "X " : ". ");
    }
    tree type = build_function_type_array(result, types.length(), types.address());
    if (effects != effect::inert)
        return type;
    tree text = build_tree_list(NULL_TREE, build_string(strlen(uses), uses));
    return build_type_attribute_variant(type, build_tree_list(get_identifier("fn spec"), text));
}

tree library_function(const char *name, tree result, operands arguments, effect effects)
{
    static auto_vec<tree> declared;
    for (tree function : declared)
        if (id_equal(DECL_NAME(function), name))
            return function;
    tree function = keep(build_fn_decl(name, function_type(result, arguments, effects)));
    SET_DECL_ASSEMBLER_NAME(function, DECL_NAME(function));
    DECL_ATTRIBUTES(function) = build_tree_list(get_identifier("leaf"), NULL_TREE);
    DECL_IS_NOVOPS(function) = effects == effect::inert;
    TREE_READONLY(function) = effects == effect::none;
    DECL_VISIBILITY_SPECIFIED(function) = true;
    declared.safe_push(function);
    return function;
}

gcall *library_call(const char *name, operands arguments, effect effects)
{
    auto_vec<tree> list;
    for (tree argument : arguments)
        list.safe_push(argument);
    return gimple_build_call_vec(library_function(name, void_type_node, arguments, effects), list);
}

tree library_variable(const char *name, tree type, bool is_thread_local)
{
    static auto_vec<tree> declared;
    for (tree variable : declared)
        if (id_equal(DECL_NAME(variable), name))
            return variable;
    tree variable = keep(build_decl(BUILTINS_LOCATION, VAR_DECL, get_identifier(name), type));
    SET_DECL_ASSEMBLER_NAME(variable, DECL_NAME(variable));
    TREE_PUBLIC(variable) = DECL_EXTERNAL(variable) = DECL_VISIBILITY_SPECIFIED(variable) = true;
    DECL_ARTIFICIAL(variable) = DECL_IGNORED_P(variable) = true;
    varpool_node::get_create(variable);
    if (is_thread_local)
        set_decl_tls_model(variable, TLS_MODEL_INITIAL_EXEC);
    declared.safe_push(variable);
    return variable;
}

bool is_call_of(const gimple *statement, const char *name)
{
    return strcmp(name_of(callee_of(statement)), name) == 0;
}

void code::add(gimple *statement)
{
    gimple_set_location(statement, place);
    gimple_seq_add_stmt_without_update(&list, statement);
}

tree code::value(tree type, tree expression)
{
    gimple_seq steps = nullptr;
    tree result =
        force_gimple_operand(fold_convert(type, unshare_expr(expression)), &steps, true, NULL_TREE);
    gimple_seq_set_location(steps, place);
    gimple_seq_add_seq_without_update(&list, steps);
    return result;
}

tree code::compute(tree_code operation, tree left, tree right)
{
    tree result = make_ssa_name(TREE_TYPE(left));
    add(gimple_build_assign(result, operation, left, right));
    return result;
}

tree code::result_of(const char *name, operands arguments, tree type)
{
    library_function(name, type, arguments, effect::unknown);
    gcall *call = library_call(name, arguments);
    gimple_call_set_lhs(call, make_ssa_name(type));
    add(call);
    return gimple_call_lhs(call);
}

static tree asm_word(const char *text)
{
    return build_string(strlen(text) + 1, text);
}

tree asm_operand(const char *constraint, tree value)
{
    return build_tree_list(build_tree_list(NULL_TREE, asm_word(constraint)), value);
}

void code::mention(tree variable)
{
    vec<tree, va_gc> *inputs = nullptr;
    vec_safe_push(inputs, asm_operand("m", variable));
    gasm *nothing = gimple_build_asm_vec("", inputs, nullptr, nullptr, nullptr);
    gimple_asm_set_volatile(nothing, true);
    add(nothing);
}

#ifdef PRESERVING_CALL
void code::ask(const char *name, operands arguments)
{
    static const char *const constraints[] = {PRESERVING_ARGUMENTS};
    vec<tree, va_gc> *inputs = nullptr, *clobbers = nullptr;
    for (tree argument : arguments)
        vec_safe_push(inputs, asm_operand(constraints[vec_safe_length(inputs)],
                                          value(size_type_node, argument)));
    vec_safe_push(clobbers, build_tree_list(NULL_TREE, asm_word("memory")));
    char *text = xasprintf(PRESERVING_CALL, name, name);
    gasm *call = gimple_build_asm_vec(text, inputs, nullptr, clobbers, nullptr);
    free(text);
    gimple_asm_set_volatile(call, true);
    add(call);
}
#else
void code::ask(const char *name, operands arguments)
{
    /* Each may be any expression, and is given the type that the function was declared with. */
    gcall *call = library_call(name, arguments);
    tree types = TYPE_ARG_TYPES(gimple_call_fntype(call));
    for (unsigned i = 0; i < gimple_call_num_args(call); i++, types = TREE_CHAIN(types))
        gimple_call_set_arg(call, i, value(TREE_VALUE(types), gimple_call_arg(call, i)));
    add(call);
}
#endif

void code::put_before(gimple *statement)
{
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    gsi_insert_seq_before(&at, list, GSI_SAME_STMT);
    list = nullptr;
}

void code::put_after(gimple *statement)
{
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    if (!stmt_ends_bb_p(statement))
        gsi_insert_seq_after(&at, list, GSI_SAME_STMT);
    else if (edge way = find_fallthru_edge(gimple_bb(statement)->succs))
        put_on(way);
    list = nullptr;
}

void code::put_on(edge way)
{
    gsi_insert_seq_on_edge_immediate(way, list);
    list = nullptr;
}

void code::put_in(basic_block block)
{
    gimple_stmt_iterator at = gsi_last_bb(block);
    gsi_insert_seq_after(&at, list, GSI_NEW_STMT);
    list = nullptr;
}

/* The new block goes last, so that even unoptimised code takes no jump when all is well. */
static basic_block add_side_block(edge straight, profile_probability chance)
{
    basic_block side = create_empty_bb(EXIT_BLOCK_PTR_FOR_FN(cfun)->prev_bb);
    edge aside = make_edge(straight->src, side, EDGE_TRUE_VALUE);
    aside->probability = chance;
    straight->flags = EDGE_FALSE_VALUE;
    straight->probability = chance.invert();
    side->count = aside->count();
    make_single_succ_edge(side, straight->dest, EDGE_FALLTHRU);
    if (current_loops != nullptr)
        add_bb_to_loop(side, straight->src->loop_father);
    return side;
}

basic_block code::branch_before(gimple *statement, tree_code test, tree left, tree right)
{
    gcond *branch = gimple_build_cond(test, left, right, NULL_TREE, NULL_TREE);
    add(branch);
    put_before(statement);
    return add_side_block(split_block(gimple_bb(branch), branch),
                          profile_probability::very_unlikely());
}

basic_block code::branch_if_flag(gimple *statement, const char *name, bool is_set)
{
    return branch_before(statement, is_set ? NE_EXPR : EQ_EXPR,
                         value(char_type_node, library_variable(name)),
                         build_zero_cst(char_type_node));
}

basic_block code::branch_in(basic_block block, tree_code test, tree left, tree right)
{
    add(gimple_build_cond(test, left, right, NULL_TREE, NULL_TREE));
    put_in(block);
    return add_side_block(single_succ_edge(block), profile_probability::even());
}

tree merge_at(basic_block join, tree result, basic_block side, tree from_side, tree otherwise)
{
    gphi *merge = create_phi_node(result, join);
    for (edge way : join->preds)
        add_phi_arg(merge, way->src == side ? from_side : otherwise, way, UNKNOWN_LOCATION);
    return result;
}

gimple *anchor_after(gimple *statement)
{
    gimple *anchor = gimple_build_nop();
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    if (stmt_ends_bb_p(statement))
        gsi_insert_on_edge_immediate(find_fallthru_edge(gimple_bb(statement)->succs), anchor);
    else
        gsi_insert_after(&at, anchor, GSI_SAME_STMT);
    return anchor;
}

void remove_statement(gimple *statement)
{
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    unlink_stmt_vdef(statement);
    gsi_remove(&at, true);
    release_defs(statement);
}
