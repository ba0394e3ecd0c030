#include "compiler/options.h"

#include "compiler/steps.h"

static tree changed(tree options, void (*change)())
{
    cl_optimization_restore(&global_options, &global_options_set, TREE_OPTIMIZATION(options));
    change();
    return build_optimization_node(&global_options, &global_options_set);
}

/* A function with an `optimize` attribute has options of its own. */
static void change_everywhere(void (*change)())
{
    cgraph_node *node;
    FOR_EACH_FUNCTION (node)
        if (tree &own = DECL_FUNCTION_SPECIFIC_OPTIMIZATION(node->decl))
            own = changed(own, change);
    optimization_default_node = changed(optimization_default_node, change);
    optimization_current_node = optimization_default_node;
}

/* Undoes the driver's flags, and what gcc has concluded from them. */
static void without_checks()
{
    flag_sanitize &= ~(SANITIZE_ADDRESS | SANITIZE_KERNEL_ADDRESS);
    flag_sanitize_address_use_after_scope = false;
    flag_stack_reuse = SR_ALL;
    if (flag_sanitize == 0 && !global_options_set.x_flag_aggressive_loop_optimizations)
        flag_aggressive_loop_optimizations = true;
    param_logical_op_non_short_circuit = -1;
    flag_var_tracking = flag_var_tracking_assignments = debug_nonbind_markers_p = false;
}

static void with_checks()
{
    /* gcc's own pass still lays out the red zones. */
    param_asan_instrument_reads = param_asan_instrument_writes = false;
    /* This marks the declarations. With a pattern, gcc would also store to each padding byte. */
    if (locals_start_unset)
        flag_auto_var_init = AUTO_INIT_ZERO;
    /* Each of these may use a value ahead of the test that guards it, when it may be unset. */
    flag_ssa_phiopt = flag_tree_cselim = flag_tree_reassoc = flag_tree_partial_pre = false;
    flag_tree_loop_im = flag_unswitch_loops = flag_split_loops = flag_tree_loop_if_convert = false;
    flag_ipa_sra = flag_partial_inlining = false;
    /* These make one access of several, or touch bytes that the source does not. */
    flag_tree_loop_vectorize = flag_tree_slp_vectorize = flag_store_merging = false;
    flag_predictive_commoning = flag_tree_loop_distribute_patterns = false;
    /* The rest are the flags that the driver gives to a gcc without the plugin, and explains. */
    flag_ipa_icf_functions = flag_ipa_icf_variables = flag_tree_tail_merge = false;
    flag_crossjumping = flag_reorder_blocks_and_partition = flag_ipa_reference_addressable = false;
    flag_isolate_erroneous_paths_dereference = false;
}

void options_make_plain()
{
    change_everywhere(without_checks);
}

void options_make_checked()
{
    locals_start_unset = flag_auto_var_init == AUTO_INIT_UNINITIALIZED;
    change_everywhere(with_checks);
}

/* In C++, UBSan also finds a method that is called on NULL, which need touch no memory. */
void options_relieve_ubsan()
{
    unsigned ours = SANITIZE_BOUNDS | SANITIZE_OBJECT_SIZE | SANITIZE_DIVIDE;
    if (lang_GNU_C())
        ours |= SANITIZE_NULL;
    if ((flag_sanitize & SANITIZE_UNDEFINED) == SANITIZE_UNDEFINED)
        flag_sanitize &= ~(ours & flag_sanitize_recover);
}
