#include "compiler/addresses/loops.h"

#include "compiler/emit/emit.h"
#include "compiler/emit/libraries.h"
#include "compiler/emit/places.h"
#include "compiler/steps.h"
#include "compiler/undefined/arithmetic.h"

enum {
    /* With fewer, the calls cost more than the checks. */
    FEWEST_PASSES = 24,
    LONGEST_STRIDE = 64,
    MOST_STATEMENTS = 80,
    MOST_SWEEPS = 8,
};

/* The accesses that one statement makes in all the passes of its loop. */
struct sweep {
    gimple *statement;
    tree start;
    HOST_WIDE_INT stride, size;
    bool fills; /* it is sure to store to every byte between its first and its last */
};

struct loop_plan {
    class loop *versioned;
    tree repeats; /* the passes, less one */
    auto_vec<sweep> sweeps;
    gcall *question;
};

static hash_set<gimple *, true> checked_ahead;

bool loop_has_checked(gimple *statement)
{
    return checked_ahead.contains(statement);
}

/* Nothing in the loop may free memory, or end a variable. */
static bool leaves_marks_alone(gimple *statement)
{
    if (gimple_code(statement) == GIMPLE_ASM)
        return is_arithmetic_mark(statement) || is_asm_of(statement, ARITHMETIC_PASSED);
    return !is_gimple_call(statement) ||
           (gimple_vdef(statement) == NULL_TREE && is_library_call(statement)) ||
           gimple_call_flags(statement) & ECF_CONST;
}

static void add_sweep(loop_plan &plan, gimple *statement)
{
    if (!gimple_assign_single_p(statement) || gimple_clobber_p(statement) ||
        gimple_store_p(statement) == gimple_assign_load_p(statement))
        return;
    bool stores = gimple_store_p(statement);
    place bytes = place_of(stores ? gimple_assign_lhs(statement) : gimple_assign_rhs1(statement));
    affine_iv address;
    if (!bytes || !bytes.is_whole_bytes() || plan.sweeps.length() == MOST_SWEEPS ||
        !simple_iv(plan.versioned, plan.versioned, bytes.address, &address, false) ||
        !cst_and_fits_in_hwi(address.step))
        return;
    HOST_WIDE_INT stride = int_cst_value(address.step);
    bool is_on_each_pass =
        dominated_by_p(CDI_DOMINATORS, single_exit(plan.versioned)->src, gimple_bb(statement));
    if (absu_hwi(stride) <= LONGEST_STRIDE)
        plan.sweeps.safe_push({statement, address.base, stride, bytes.size,
                               stores && is_on_each_pass && abs_hwi(stride) <= bytes.size});
}

/* An expression that is 0 wherever gcc cannot count the passes; or NULL_TREE. */
static tree repeats_of(class loop *around)
{
    tree_niter_desc count;
    HOST_WIDE_INT most = get_max_loop_iterations_int(around);
    if ((most >= 0 && most < FEWEST_PASSES) ||
        !number_of_iterations_exit_assumptions(around, single_exit(around), &count, nullptr) ||
        TYPE_PRECISION(TREE_TYPE(count.niter)) > TYPE_PRECISION(size_type_node))
        return NULL_TREE;
    tree holds = fold_build2(TRUTH_AND_EXPR, boolean_type_node, count.assumptions,
                             invert_truthvalue(count.may_be_zero));
    return fold_build2(MULT_EXPR, size_type_node, fold_convert(size_type_node, count.niter),
                       fold_convert(size_type_node, holds));
}

static bool make_plan(loop_plan &plan)
{
    class loop *around = plan.versioned;
    if (single_exit(around) == nullptr || !optimize_loop_for_speed_p(around) ||
        !can_duplicate_loop_p(around) || around->num_nodes > MOST_STATEMENTS)
        return false;
    auto_vec<gimple *> body;
    basic_block *blocks = get_loop_body(around);
    for (unsigned i = 0; i < around->num_nodes; i++)
        for (auto at = gsi_start_nondebug_bb(blocks[i]); !gsi_end_p(at); gsi_next_nondebug(&at))
            body.safe_push(gsi_stmt(at));
    free(blocks);
    for (gimple *statement : body)
        if (!leaves_marks_alone(statement) || body.length() > MOST_STATEMENTS)
            return false;
    plan.repeats = repeats_of(around);
    if (plan.repeats == NULL_TREE)
        return false;
    for (gimple *statement : body)
        add_sweep(plan, statement);
    return !plan.sweeps.is_empty();
}

/* Until all loops have their versions, one call stands for the question, and keeps its operands. */
static void put_question(loop_plan &plan)
{
    code before(gimple_location(plan.sweeps[0].statement));
    auto_vec<tree> arguments;
    arguments.safe_push(before.value(size_type_node, plan.repeats));
    for (const sweep &each : plan.sweeps)
        arguments.safe_push(before.value(size_type_node, each.start));
    plan.question = gimple_build_call_vec(
        library_function("__heapguard_loop_question", size_type_node, {}, effect::none), arguments);
    gimple_call_set_lhs(plan.question, make_ssa_name(size_type_node));
    before.add(plan.question);
    before.put_on(loop_preheader_edge(plan.versioned));
}

static void add_version(loop_plan &plan)
{
    tree test =
        build2(NE_EXPR, boolean_type_node, gimple_call_lhs(plan.question), size_constant(0));
    profile_probability often = profile_probability::likely();
    initialize_original_copy_tables();
    if (loop_version(plan.versioned, test, nullptr, often, often.invert(), often, often.invert(),
                     true) != nullptr)
        for (const sweep &each : plan.sweeps)
            checked_ahead.add(each.statement);
    free_original_copy_tables();
}

/* A sweep that fills makes its bytes count as set, so those come last. */
static void ask_question(const loop_plan &plan)
{
    gcall *question = plan.question;
    tree repeats = gimple_call_arg(question, 0), answer = gimple_call_lhs(question);
    code ask(gimple_location(question));
    basic_block worthwhile =
        ask.branch_before(question, GE_EXPR, repeats, size_constant(FEWEST_PASSES - 1));
    tree is_clear = size_constant(1);
    for (bool fills : {false, true})
        for (unsigned i = 0; i < plan.sweeps.length(); i++)
            if (const sweep &each = plan.sweeps[i]; each.fills == fills)
                is_clear = ask.result_of(fills ? "__heapguard_sweep_fill" : "__heapguard_sweep",
                                         {is_clear, gimple_call_arg(question, i + 1), repeats,
                                          size_constant(each.stride), size_constant(each.size)},
                                         size_type_node);
    ask.put_in(worthwhile);
    basic_block after = gimple_bb(question);
    gimple_call_set_lhs(question, NULL_TREE);
    remove_statement(question);
    merge_at(after, answer, worthwhile, is_clear, size_constant(0));
}

/* Those of setjmp and of a computed goto leave no room to keep a value for longer. */
static bool has_abnormal_edges()
{
    basic_block block;
    FOR_EACH_BB_FN (block, cfun)
        if (bb_has_abnormal_pred(block))
            return true;
    return false;
}

void loops_check_ahead()
{
    checked_ahead.empty();
    if (!optimize || number_of_loops(cfun) <= 1 || has_abnormal_edges() ||
        !sanitize_flags_p(SANITIZE_ADDRESS))
        return;
    loop_optimizer_init(LOOPS_NORMAL | LOOPS_HAVE_RECORDED_EXITS);
    rewrite_into_loop_closed_ssa(nullptr, TODO_update_ssa);
    scev_initialize();
    auto_delete_vec<loop_plan> plans;
    for (class loop *innermost : loops_list(cfun, LI_ONLY_INNERMOST)) {
        plans.safe_push(new loop_plan{innermost, NULL_TREE, {}, nullptr});
        if (!make_plan(*plans.last()))
            delete plans.pop();
    }
    for (loop_plan *plan : plans)
        put_question(*plan);
    scev_finalize();
    free_numbers_of_iterations_estimates(cfun);
    for (loop_plan *plan : plans)
        add_version(*plan);
    update_ssa(TODO_update_ssa);
    loop_optimizer_finalize();
    free_dominance_info(CDI_DOMINATORS);
    for (loop_plan *plan : plans)
        ask_question(*plan);
}
