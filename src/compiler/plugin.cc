/* The gcc plugin of `heapguard cc`: joins the steps of steps.h to gcc's events and passes. */
#include "arch/processor.h"
#include "compiler/emit/emit.h"
#include "compiler/options.h"
#include "compiler/steps.h"
#include "compiler/warnings_pass.h"
#include "protocol/stamp.h"

#define FOR_GCC __attribute__((visibility("default")))

/* gcc loads no plugin without it. */
FOR_GCC int plugin_is_GPL_compatible;

/* A function that gives gcc's TODO_ flags. */
typedef unsigned pass_work();

class plain_pass : public gimple_opt_pass
{
  public:
    plain_pass(const char *title, pass_work *job)
        : gimple_opt_pass({GIMPLE_PASS, title, OPTGROUP_NONE, TV_NONE, PROP_gimple_any, 0, 0, 0, 0},
                          g),
          work(job)
    {
    }

    opt_pass *clone() override
    {
        return new plain_pass(name, work);
    }

    unsigned execute(function *) override
    {
        return work();
    }

  private:
    pass_work *work;
};

/* The child that gives the warnings leaves these steps out. */
template <void steps()> static unsigned checking_pass()
{
    if (in_warnings_pass)
        return 0;
    steps();
    if (!gimple_in_ssa_p(cfun))
        return 0;
    mark_virtual_operands_for_renaming(cfun);
    return TODO_update_ssa_only_virtuals;
}

static unsigned after_red_zones()
{
    return cfun->calls_alloca ? checking_pass<locals_move_allocas>() : 0;
}

static unsigned drop_in_warnings_pass()
{
    if (!in_warnings_pass || warnings_pass_needs_machine_code())
        return 0;
    TREE_ASM_WRITTEN(current_function_decl) = true;
    return TODO_discard_function;
}

static void before_optimising()
{
    exactness_notice();
    if (!sanitize_flags_p(SANITIZE_ADDRESS))
        return;
    globals_guard_arguments();
    extractions_redirect();
    assignments_describe();
    synchronisation_mark();
    arithmetic_mark();
    indexes_mark();
    arguments_describe();
    places_notice_copies();
    lengths_check();
    locals_outlast_jumps();
    locals_bound_lengths();
    scalars_mark();
}

static void after_optimising()
{
    loops_check_ahead();
    free_dominance_info(CDI_DOMINATORS);
    if (!optimize || optimize_debug)
        shared_accesses_mark();
    calls_finish();
    holders_prepare();
    locals_declare();
    if (sanitize_flags_p(SANITIZE_ADDRESS)) {
        passing_follow();
        accesses_check();
        locals_clear_marks();
        exactness_mark_calls();
        if (!ARCH_DIVISION_FAULTS)
            divisions_check();
    }
    arithmetic_check();
    scalars_fill();
    indexes_check();
    holders_note();
    shared_accesses_check();
    synchronisation_check();
    locals_stay_visible();
}

static void (*parse_as_usual)();

static void parse_and_prepare()
{
    options_relieve_ubsan();
    parse_as_usual();
    if (seen_error() || flag_syntax_only)
        return;
    warnings_pass_start();
    options_make_checked();
    fputs(STAMP_ALL_CHECKS_ASSEMBLY, asm_out_file);
    builtins_hide();
    globals_guard();
    tree start =
        library_function("__link_this_with_heapguard_cc_v1", void_type_node, {}, effect::unknown);
    cgraph_build_static_cdtor('I', build_call_expr(start, 0), 1);
}

static void add_pass(const char *plugin, const char *title, pass_work *work,
                     pass_positioning_ops side, const char *neighbour)
{
    register_pass_info where = {new plain_pass(title, work), neighbour, 0, side};
    register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &where);
}

static void add_events(const char *plugin)
{
    static const ggc_root_tab roots[] = {
        {&kept_trees, 1, sizeof(tree), gt_ggc_mx_tree_node, gt_pch_nx_tree_node},
        LAST_GGC_ROOT_TAB};
    register_callback(plugin, PLUGIN_REGISTER_GGC_ROOTS, nullptr,
                      const_cast<ggc_root_tab *>(roots));
    register_callback(
        plugin, PLUGIN_FINISH_DECL,
        [](void *declaration, void *) { builtins_notice(static_cast<tree>(declaration)); },
        nullptr);
    register_callback(
        plugin, PLUGIN_PRE_GENERICIZE,
        [](void *function, void *) {
            returns_keep_address(static_cast<tree>(function));
            formats_notice(static_cast<tree>(function));
        },
        nullptr);
    register_callback(
        plugin, PLUGIN_FINISH, [](void *, void *) { warnings_pass_finish(); }, nullptr);
    register_callback(
        plugin, PLUGIN_ALL_PASSES_START, [](void *, void *) { locals_weigh(); }, nullptr);
    register_callback(
        plugin, PLUGIN_ALL_IPA_PASSES_END, [](void *, void *) { exactness_write_note(); }, nullptr);
    /* gcc has no event between parsing a file and folding its calls. */
    parse_as_usual = lang_hooks.parse_file;
    lang_hooks.parse_file = parse_and_prepare;
}

/* Wherever it stands aside, the driver's flags still give the checks that need no plugin. */
FOR_GCC int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version)
{
    if (!plugin_default_version_check(version, &gcc_version) || !(lang_GNU_C() || lang_GNU_CXX()))
        return 0;
    const char *name = plugin->base_name;
    add_events(name);
    constants_start(plugin);
    add_pass(name, "*heapguard_scopes", checking_pass<scopes_mark>, PASS_POS_INSERT_BEFORE,
             "lower");
    add_pass(name, "heapguard_early", checking_pass<before_optimising>, PASS_POS_INSERT_AFTER,
             "cfg");
    add_pass(name, "*heapguard_scalars", checking_pass<scalars_mark>, PASS_POS_INSERT_AFTER,
             "esra");
    for (const char *ranges : {"evrp", "vrp"})
        add_pass(name, "*heapguard_prune", checking_pass<arithmetic_prune>, PASS_POS_INSERT_AFTER,
                 ranges);
    add_pass(name, "*heapguard_shared", checking_pass<shared_accesses_mark>, PASS_POS_INSERT_AFTER,
             "retslot");
    for (const char *asan : {"asan", "asan0"})
        add_pass(name, "*heapguard_alloca", after_red_zones, PASS_POS_INSERT_AFTER, asan);
    add_pass(name, "heapguard", checking_pass<after_optimising>, PASS_POS_INSERT_BEFORE, "sanopt");
    add_pass(name, "*heapguard_drop", drop_in_warnings_pass, PASS_POS_INSERT_AFTER,
             "*warn_function_noreturn");
    return 0;
}
