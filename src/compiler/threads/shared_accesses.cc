/* Tells the library of the accesses that another thread could race with: see protocol/races.h.
 *
 * They are marked before the passes that hoist loads and merge stores, which would make accesses
 * that the program never asked for. Until the optimiser is done, each is only an inert call. */
#include "compiler/steps.h"
#include "compiler/threads/shared.h"

static const char race_load[] = "__heapguard_race_load", race_store[] = "__heapguard_race_store";

static bool is_built_for_threads()
{
    for (unsigned i = 0; i < save_decoded_options_count; i++)
        if (save_decoded_options[i].opt_index == OPT_D &&
            strcmp(save_decoded_options[i].arg, "_REENTRANT") == 0)
            return true;
    return false;
}

static bool has_met(std::initializer_list<const char *> names)
{
    for (const char *name : names)
        if (maybe_get_identifier(name) != NULL_TREE)
            return true;
    return false;
}

/* -pthread is often given out of habit, so the file that has `main` needs a better sign. In C++,
 * <iostream> already declares the functions of POSIX. */
static bool shows_sign_of_threads()
{
    bool has_main = false;
    cgraph_node *node;
    FOR_EACH_FUNCTION (node) {
        if (is_listed(name_of(node->decl), " pthread_create thrd_create pthread_mutex_lock ") &&
            (node->callers != nullptr || node->referred_to_p()))
            return true;
        has_main |= node->definition && is_listed(name_of(node->decl), " main ");
    }
    return (is_built_for_threads() && !has_main) ||
           (lang_GNU_CXX() ? has_met({"_GLIBCXX_THREAD", "_GLIBCXX_MUTEX", "_GLIBCXX_FUTURE"})
                           : has_met({"pthread_create", "thrd_create"}));
}

/* A handler may set such a flag on any thread. */
static bool is_signal_flag(tree operand)
{
    for (tree type = TREE_TYPE(operand); TREE_THIS_VOLATILE(operand) && type != NULL_TREE;) {
        tree name = TYPE_NAME(type);
        if (name == NULL_TREE || TREE_CODE(name) != TYPE_DECL)
            return false;
        if (is_listed(name_of(name), " sig_atomic_t __sig_atomic_t "))
            return true;
        type = DECL_ORIGINAL_TYPE(name);
    }
    return false;
}

static bool may_be_shared(tree operand)
{
    tree base = get_base_address(operand);
    if (base == NULL_TREE || !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(base))) ||
        is_signal_flag(operand))
        return false;
    if (VAR_P(base) && is_global_var(base))
        return !TREE_READONLY(base) && !DECL_THREAD_LOCAL_P(base) && !DECL_HARD_REGISTER(base);
    if (VAR_P(base) || TREE_CODE(base) == PARM_DECL ? !TREE_ADDRESSABLE(base)
                                                    : TREE_CODE(base) != MEM_REF)
        return false;
    return !cfun->gimple_df->escaped.vars || ref_may_alias_global_p(operand, true);
}

/* The memory location, in the standard's sense, that an operand is in. NULL_TREE where gcc has
 * already merged several, and for a table pointer, which each destructor stores anew. */
static tree memory_location_of(tree operand)
{
    if (operand == NULL_TREE || (!REFERENCE_CLASS_P(operand) && !DECL_P(operand)) ||
        TREE_CODE(operand) == BIT_FIELD_REF || !may_be_shared(operand))
        return NULL_TREE;
    if (TREE_CODE(operand) != COMPONENT_REF)
        return operand;
    tree field = TREE_OPERAND(operand, 1);
    if (DECL_VIRTUAL_P(field))
        return NULL_TREE;
    if (!DECL_BIT_FIELD_TYPE(field))
        return operand;
    tree whole = DECL_BIT_FIELD_REPRESENTATIVE(field);
    return whole != NULL_TREE ? build3(COMPONENT_REF, TREE_TYPE(whole), TREE_OPERAND(operand, 0),
                                       whole, TREE_OPERAND(operand, 2))
                              : NULL_TREE;
}

/* The accesses since the last call or branch. */
class stretch
{
  public:
    void add(gimple *statement, tree operand, bool writes)
    {
        tree location = memory_location_of(operand);
        if (location == NULL_TREE || int_size_in_bytes(TREE_TYPE(location)) <= 0)
            return;
        for (access &earlier : accesses)
            if (operand_equal_p(earlier.location, location, OEP_ADDRESS_OF) &&
                TYPE_SIZE(TREE_TYPE(earlier.location)) == TYPE_SIZE(TREE_TYPE(location))) {
                if (writes && !earlier.writes)
                    earlier = {location, gimple_location(statement), true};
                return;
            }
        accesses.safe_push({location, gimple_location(statement), writes});
    }

    bool is_full() const
    {
        return accesses.length() >= MOST_ACCESSES;
    }

    /* Whether an address is made from a variable that the statement gives its next value. If the
     * two values were alive at once, debug information would have no place for the variable. */
    bool is_outdated_by(gimple *statement)
    {
        tree result = gimple_get_lhs(statement);
        tree variable = result && TREE_CODE(result) == SSA_NAME ? SSA_NAME_VAR(result) : NULL_TREE;
        auto find = [](tree *part, int *, void *wanted) {
            return TREE_CODE(*part) == SSA_NAME && SSA_NAME_VAR(*part) == wanted ? *part
                                                                                 : NULL_TREE;
        };
        for (access &one : accesses)
            if (variable != NULL_TREE && walk_tree(&one.location, find, variable, nullptr))
                return true;
        return false;
    }

    void end(gimple *statement, bool goes_before)
    {
        for (const access &one : accesses) {
            code mark(one.line);
            mark_addressable(one.location);
            tree address = mark.value(ptr_type_node, build_fold_addr_expr(one.location));
            tree size = size_constant(int_size_in_bytes(TREE_TYPE(one.location)));
            gcall *call =
                library_call(one.writes ? race_store : race_load, {address, size}, effect::inert);
            mark.add(call);
            if (goes_before)
                mark.put_before(statement);
            else
                mark.put_after(std::exchange(statement, call));
        }
        accesses.truncate(0);
    }

  private:
    /* Their addresses are all kept until the end. */
    enum { MOST_ACCESSES = 8 };
    struct access {
        tree location;
        location_t line;
        bool writes;
    };
    auto_vec<access> accesses;
};

/* Nothing may part it from the store of its value, or the two would not pass for a copy. */
static bool is_bare_load(gimple *statement)
{
    return gimple_assign_load_p(statement) && !gimple_store_p(statement);
}

static bool ends_its_block(gimple *statement)
{
    gimple_stmt_iterator next = gsi_for_stmt(statement);
    gsi_next_nondebug(&next);
    return gsi_end_p(next);
}

void shared_accesses_mark()
{
    static const bool is_wanted = shows_sign_of_threads() && !flag_openmp;
    if (!is_wanted || !sanitize_flags_p(SANITIZE_ADDRESS))
        return;
    stretch current;
    for (gimple *statement : statements()) {
        gcall *call = dyn_cast<gcall *>(statement);
        bool is_last = ends_its_block(statement);
        bool may_synchronise = call != nullptr ? !is_inert(call) : is_a<gasm *>(statement);
        for (unsigned i = 0; may_synchronise && call && i < gimple_call_num_args(call); i++)
            if (!must_come_first(call))
                current.add(call, gimple_call_arg(call, i), false);
        if (may_synchronise || stmt_ends_bb_p(statement)) {
            current.end(statement, true);
            if (call != nullptr)
                shared_arguments_mark(call);
            if (call != nullptr && !gimple_call_internal_p(call) && !is_last)
                current.add(call, gimple_call_lhs(call), true);
            continue;
        }
        if (gimple_assign_single_p(statement) && !gimple_clobber_p(statement)) {
            current.add(statement, gimple_assign_rhs1(statement), false);
            current.add(statement, gimple_assign_lhs(statement), true);
        }
        if (current.is_outdated_by(statement))
            current.end(statement, true);
        if (is_last || (current.is_full() && !is_bare_load(statement)))
            current.end(statement, false);
    }
}

/* A file's sites have numbers in a row, so that they neither clash nor scatter over pages. */
static size_t next_site()
{
    static size_t count = crc32_string(0, main_input_filename);
    return count++ % RACE_SITES;
}

/* Gives the block for a run that is to be told. */
static basic_block count_down_before(gimple *statement)
{
    tree table = library_variable("__heapguard_countdowns", ptr_type_node, true);
    size_t site = next_site();
    code test(gimple_location(statement));
    tree left = build2(MEM_REF, integer_type_node, test.value(ptr_type_node, table),
                       build_int_cst(ptr_type_node, site * sizeof(race_countdown)));
    tree less =
        test.compute(PLUS_EXPR, test.value(integer_type_node, left), integer_minus_one_node);
    test.add(gimple_build_assign(unshare_expr(left), less));
    basic_block told = test.branch_before(statement, LT_EXPR, less, integer_zero_node);
    test.add(library_call("__heapguard_race_site", {size_constant(site)}));
    test.put_in(told);
    return told;
}

static bool is_mark(const gimple *statement)
{
    return is_call_of(statement, race_load) || is_call_of(statement, race_store) ||
           is_call_of(statement, race_argument);
}

/* Marks that have only arithmetic between them are one site. */
void shared_accesses_check()
{
    auto_vec<gimple *> marks;
    auto finish = [&marks] {
        basic_block told = marks.is_empty() ? nullptr : count_down_before(marks.last());
        for (gimple *mark : marks)
            move_call_into(told, as_a<gcall *>(mark));
        marks.truncate(0);
    };
    for (gimple *statement : statements()) {
        if (!marks.is_empty() && (gimple_bb(statement) != gimple_bb(marks.last()) ||
                                  (!is_mark(statement) && gimple_has_side_effects(statement))))
            finish();
        if (is_mark(statement))
            marks.safe_push(statement);
    }
    finish();
}
