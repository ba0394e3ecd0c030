/* Finds reads of unset scalars that have no place in memory, and so no marks. Each value that may
 * be unset gets a companion: the record of its variable while it is unset, and otherwise 0. A
 * variable that is set on every path has none, and costs nothing.
 *
 * A value that is loaded, and then used on some paths only, is followed in the same way. */
#include "compiler/marks.h"
#include "compiler/records.h"
#include "compiler/steps.h"
#include "compiler/unset.h"
#include "compiler/uses.h"

struct suspect {
    tree value, companion;
    /* C forbids any read of an unset variable whose address is never taken. One that has been
     * through memory, or was a member, may be copied and masked as memory may. */
    bool strict;
};

class suspect_list : public auto_vec<suspect>
{
  public:
    void add_declaration(gimple *declaration)
    {
        tree value = gimple_call_lhs(declaration);
        if (has_zero_uses(value))
            return;
        tree variable = SSA_NAME_VAR(value);
        tree local = record_of_local(declared_name(declaration), gimple_location(declaration),
                                     int_size_in_bytes(TREE_TYPE(value)), false);
        add({value, local, variable != NULL_TREE && !DECL_ARTIFICIAL(variable) && !flag_openmp});
    }

    /* A jump has passed over its declaration, or its own initialiser reads it. */
    void add_undeclared(tree value)
    {
        tree variable = SSA_NAME_VAR(value);
        add({value,
             record_of_local(name_of(variable), DECL_SOURCE_LOCATION(variable),
                             int_size_in_bytes(TREE_TYPE(value)), false),
             !flag_openmp});
    }

    void add_load(gassign *load)
    {
        place bytes = place_of(gimple_assign_rhs1(load));
        if (!bytes || bytes.size > WORD)
            return;
        code test(gimple_location(load));
        tree address = test.value(size_type_node, bytes.address), size = size_constant(bytes.size);
        tree marks = read_marks(test, address, bytes);
        basic_block doubt =
            test.branch_before(load, NE_EXPR, marks, build_zero_cst(TREE_TYPE(marks)));
        tree ticket = test.result_of("__heapguard_peek", {address, size});
        test.put_in(doubt);
        gphi *merge = create_phi_node(make_ssa_name(ptr_type_node), gimple_bb(load));
        for (edge way : *gimple_bb(load)->preds)
            add_phi_arg(merge, way->src == doubt ? ticket : null_pointer_node, way,
                        UNKNOWN_LOCATION);
        add({gimple_assign_lhs(load), gimple_phi_result(merge), false});
    }

    void spread()
    {
        for (unsigned i = 0; i < length(); i++)
            for (gimple *reader : readers((*this)[i].value))
                if (use_of((*this)[i], reader) == use::none)
                    pass_on((*this)[i], reader);
        for (const suspect &one : *this)
            if (gphi *merge = dyn_cast<gphi *>(SSA_NAME_DEF_STMT(one.value)))
                merge_companions(merge, as_a<gphi *>(SSA_NAME_DEF_STMT(one.companion)));
    }

    static use use_of(const suspect &one, gimple *reader)
    {
        use found = use_by(reader, one.value);
        if (found == use::masked)
            return one.strict ? use::value : use::none;
        if (found != use::none || !one.strict || !is_gimple_assign(reader))
            return found;
        /* Without optimisation each copy is the program's own, and `x = x` only quiets a warning.
         */
        tree copy = copy_made_by(reader);
        if (copy != NULL_TREE)
            return optimize || SSA_NAME_VAR(copy) == SSA_NAME_VAR(one.value) ? use::none
                                                                             : use::value;
        return gimple_store_p(reader) ? use::value : use::none;
    }

  private:
    hash_map<tree, unsigned> positions;

    void add(suspect one)
    {
        positions.put(one.value, length());
        safe_push(one);
    }

    /* No copy can be put on an edge that comes from longjmp or from a computed goto. */
    void pass_on(suspect from, gimple *reader)
    {
        tree copy = copy_made_by(reader);
        if (copy == NULL_TREE)
            return;
        if (unsigned *known = positions.get(copy)) {
            (*this)[*known].strict &= from.strict;
        } else if (gimple_code(reader) != GIMPLE_PHI) {
            add({copy, from.companion, from.strict});
        } else if (!bb_has_abnormal_pred(gimple_bb(reader))) {
            gphi *merge = create_phi_node(make_ssa_name(ptr_type_node), gimple_bb(reader));
            add({copy, gimple_phi_result(merge), from.strict});
        }
    }

    void merge_companions(gphi *values, gphi *companions)
    {
        for (unsigned i = 0; i < gimple_phi_num_args(values); i++) {
            unsigned *known = positions.get(gimple_phi_arg_def(values, i));
            tree companion = known != nullptr ? (*this)[*known].companion : null_pointer_node;
            add_phi_arg(companions, unshare_expr(companion), gimple_phi_arg_edge(values, i),
                        UNKNOWN_LOCATION);
        }
    }
};

static void check_reader(const suspect &one, gimple *reader, use purpose, bool loaded)
{
    bool placed = LOCATION_LOCUS(gimple_location(reader)) != UNKNOWN_LOCATION;
    code test(placed ? gimple_location(reader) : cfun->function_end_locus);
    basic_block unset =
        test.branch_before(reader, NE_EXPR, unshare_expr(one.companion), null_pointer_node);
    tree followed = size_constant(purpose == use::pointer);
    if (loaded)
        test.add(library_call("__heapguard_late_use", {one.companion, followed}));
    else
        test.ask("__heapguard_unset_scalar", {one.companion, followed});
    test.put_in(unset);
}

static void check_readers(suspect_list &suspects, bool loaded)
{
    suspects.spread();
    for (const suspect &one : suspects) {
        for (gimple *reader : readers(one.value)) {
            use purpose = suspect_list::use_of(one, reader);
            if (purpose != use::none && !must_come_first(reader))
                check_reader(one, reader, purpose, loaded);
        }
    }
}

static bool is_scalar(tree type)
{
    return INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type);
}

void scalars_mark()
{
    for (gimple *statement : statements()) {
        if (!locals_start_unset || !gimple_call_internal_p(statement, IFN_DEFERRED_INIT))
            continue;
        tree value = gimple_call_lhs(statement), type = TREE_TYPE(value);
        if (!is_gimple_reg(value) || !is_scalar(type))
            continue;
        gcall *mark =
            library_call(unset_scalar,
                         {gimple_call_arg(statement, 0), size_constant(gimple_lineno(statement)),
                          gimple_call_arg(statement, 2)},
                         effect::none);
        gimple_call_set_fntype(mark, build_varargs_function_type_list(type, NULL_TREE));
        gimple_call_set_lhs(mark, value);
        gimple_stmt_iterator at = gsi_for_stmt(statement);
        gsi_replace(&at, mark, false);
    }
}

/* With gcc's pattern, an unset pointer faults and an unset number does not pass for a good one. */
static void give_pattern(gimple *mark)
{
    gcall *filling = gimple_build_call_internal(IFN_DEFERRED_INIT, 3, gimple_call_arg(mark, 0),
                                                build_int_cst(integer_type_node, AUTO_INIT_PATTERN),
                                                gimple_call_arg(mark, 2));
    gimple_call_set_lhs(filling, gimple_call_lhs(mark));
    gimple_stmt_iterator at = gsi_for_stmt(mark);
    gsi_replace(&at, filling, false);
}

/* What a local holds at the function's start. The optimiser reads those for its own ends. */
static bool is_undeclared(tree value)
{
    tree variable = SSA_NAME_VAR(value);
    return !optimize && SSA_NAME_IS_DEFAULT_DEF(value) && !has_zero_uses(value) &&
           VAR_P(variable) && !DECL_ARTIFICIAL(variable) && is_scalar(TREE_TYPE(value));
}

void scalars_check()
{
    suspect_list suspects;
    unsigned number;
    tree value;
    FOR_EACH_SSA_NAME (number, value, cfun)
        if (locals_start_unset && is_undeclared(value))
            suspects.add_undeclared(value);
    for (gimple *statement : statements()) {
        if (!is_call_of(statement, unset_scalar))
            continue;
        if (gimple_call_lhs(statement) == NULL_TREE) {
            remove_statement(statement);
            continue;
        }
        suspects.add_declaration(statement);
        give_pattern(statement);
    }
    check_readers(suspects, false);
}

/* Optimised code is spared the cost: it mostly puts a load beside its use. */
void scalars_check_loaded()
{
    if (optimize)
        return;
    auto_vec<gassign *> loads;
    calculate_dominance_info(CDI_POST_DOMINATORS);
    for (gimple *statement : statements())
        if (gimple_assign_load_p(statement) && is_used_on_some_paths(as_a<gassign *>(statement)))
            loads.safe_push(as_a<gassign *>(statement));
    free_dominance_info(CDI_POST_DOMINATORS);
    suspect_list suspects;
    for (gassign *load : loads)
        suspects.add_load(load);
    check_readers(suspects, true);
}
