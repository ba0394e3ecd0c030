/* Puts a look at the marks before each load and store, as protocol/rebuilt.h describes. */
#include "compiler/addresses/loops.h"
#include "compiler/addresses/marks.h"
#include "compiler/emit/libraries.h"
#include "compiler/steps.h"
#include "compiler/unset/loads.h"
#include "compiler/unset/results.h"
#include "compiler/unset/values.h"

enum { WIDEST_INLINE = 4 * WORD };

struct access_check {
    gimple *statement;
    const char *function;
    place target;
    tree last_argument = NULL_TREE;
    place source = {}; /* of a copy */
    bool comes_after = false;
};

/* Chooses the checks of a function. All are chosen before any is added, as that splits blocks. */
class check_list : public auto_vec<access_check>
{
  public:
    explicit check_list(companions &found) : values(found)
    {
        for (gimple *statement : statements())
            consider(statement);
    }

  private:
    companions &values;
    basic_block block = nullptr;
    /* The operands that this block has shown to be in bounds and set. */
    hash_set<tree_operand_hash> settled;
    gimple *copied = nullptr;

    void consider(gimple *statement)
    {
        if (gimple_bb(statement) != block)
            settled.empty();
        block = gimple_bb(statement);
        if (gassign *assignment = dyn_cast<gassign *>(statement)) {
            if (gimple_assign_single_p(assignment) && !gimple_clobber_p(assignment) &&
                !loop_has_checked(assignment))
                consider_assignment(assignment);
        } else if (gcall *call = dyn_cast<gcall *>(statement)) {
            if (!gimple_call_internal_p(call) && !must_come_first(call))
                consider_call(call);
            if (gimple_vdef(call) != NULL_TREE)
                settled.empty();
        } else if (gasm *assembly = dyn_cast<gasm *>(statement)) {
            consider_outputs(assembly);
        }
    }

    void add_load(gimple *statement, tree operand, use purpose = use::none)
    {
        place target = place_of(operand);
        if (!target || settled.contains(operand))
            return;
        if (purpose == use::none || !target.is_whole_bytes() || target.is_reversed) {
            safe_push({statement, "__heapguard_load", target});
            return;
        }
        safe_push({statement, "__heapguard_read", target,
                   how_used(gimple_assign_lhs(statement), purpose)});
        if (bytes_kept_of(statement) == 0)
            settled.add(operand);
    }

    /* Padding counts as set once the member before it has been stored to, or has had its address
     * taken. So it needs no excuse, wherever its struct is copied or sent. */
    void add_padding(gimple *statement, tree member)
    {
        for (; !optimize && handled_component_p(member); member = TREE_OPERAND(member, 0)) {
            HOST_WIDE_INT size = padding_after(member) / BITS_PER_UNIT;
            place padding = size > 0 ? place_of(member) : place();
            if (!padding || TREE_CODE(padding.address) == INTEGER_CST)
                continue;
            padding = {fold_build_pointer_plus_hwi(padding.address, padding.size), size};
            safe_push({statement, "__heapguard_pad", padding});
        }
    }

    void add_store(gimple *statement, tree operand, bool comes_after = false)
    {
        place target = place_of(operand);
        if (!target || (!comes_after && settled.add(operand)))
            return;
        HOST_WIDE_INT padding = padding_after(operand);
        if (target.is_whole_bytes()) {
            safe_push({statement,
                       "__heapguard_store",
                       target,
                       size_constant(padding / BITS_PER_UNIT),
                       {},
                       comes_after});
            if (handled_component_p(operand))
                add_padding(statement, TREE_OPERAND(operand, 0));
        } else {
            target.bit_count += padding % BITS_PER_UNIT;
            safe_push({statement, "__heapguard_store_bits", target});
            add_padding(statement, operand);
        }
    }

    void consider_assignment(gassign *assignment)
    {
        tree result = gimple_assign_lhs(assignment), operand = gimple_assign_rhs1(assignment);
        if (TREE_CODE(operand) == ADDR_EXPR)
            add_padding(assignment, TREE_OPERAND(operand, 0));
        if (gimple_assign_load_p(assignment) && !values.fetches(assignment))
            consider_load(assignment);
        if (assignment == copied)
            return;
        add_store(assignment, result);
        /* Any operand may be another name for the place. */
        if (gimple_store_p(assignment) && values.sources_of(operand) & FROM_MEMORY)
            settled.empty();
    }

    void consider_load(gassign *load)
    {
        tree value = gimple_assign_lhs(load), operand = gimple_assign_rhs1(load);
        copied = copying_store(load);
        if (copied == nullptr) {
            bool is_number = TREE_CODE(value) == SSA_NAME && is_scalar(TREE_TYPE(value));
            add_load(load, operand, is_number ? immediate_use(load) : use::none);
            return;
        }
        safe_push({load, "__heapguard_copy", place_of(gimple_assign_lhs(copied)), NULL_TREE,
                   place_of(operand)});
        add_padding(copied, gimple_assign_lhs(copied));
        settled.empty();
    }

    /* An object with a constructor is built in place, by stores that have their own checks. Any
     * other result arrives when the call is over, which may read the place or free it first. */
    void consider_call(gcall *call)
    {
        for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
            tree argument = gimple_call_arg(call, i);
            add_load(call, argument);
            if (TREE_CODE(argument) == ADDR_EXPR && !is_library_call(call))
                add_padding(call, TREE_OPERAND(argument, 0));
        }
        if (tree object = atomic_object_of(call)) {
            if (strstr(name_of(gimple_call_fndecl(call)), "_load_") != nullptr)
                add_load(call, object);
            else
                add_store(call, object);
        }
        tree result = gimple_call_lhs(call);
        if (result != NULL_TREE && TREE_ADDRESSABLE(TREE_TYPE(result)) && !optimize)
            add_load(call, result);
        else
            add_store(call, result, !optimize && completes(call));
    }

    /* A memory operand may be declared wider than what the instruction touches. */
    void consider_outputs(gasm *assembly)
    {
        for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++) {
            tree output = TREE_VALUE(gimple_asm_output_op(assembly, i));
            if (is_gimple_reg_type(TREE_TYPE(output)))
                add_store(assembly, output);
        }
    }
};

static void add_question(code &test, const access_check &one, tree target, tree source)
{
    const place &bytes = one.target;
    tree size = size_constant(bytes.size);
    if (one.source && bytes.size > WORD && !optimize)
        test.add(library_call("__heapguard_copy_large", {target, source, size}));
    else if (one.source)
        test.ask(one.function, {target, source, size});
    else if (strcmp(one.function, "__heapguard_store_bits") == 0)
        test.ask(one.function,
                 {target, size_constant(bytes.first_bit), size_constant(bytes.bit_count)});
    else if (one.last_argument != NULL_TREE)
        test.ask(one.function, {target, size, one.last_argument});
    else
        test.ask(one.function, {target, size});
}

static void add_access_check(const access_check &one, bool by_calls)
{
    code test(gimple_location(one.statement));
    gimple *statement = one.comes_after ? anchor_after(one.statement) : one.statement;
    tree target = test.value(size_type_node, one.target.address);
    tree source = one.source ? test.value(size_type_node, one.source.address) : NULL_TREE;
    basic_block doubt =
        one.target.size <= WIDEST_INLINE && !(by_calls && one.target.is_in_variable && !one.source)
            ? test_marks(test, statement, target, one.target, source, one.source)
            : nullptr;
    add_question(test, one, target, source);
    if (doubt != nullptr)
        test.put_in(doubt);
    else
        test.put_before(statement);
}

/* An unset pointer is reported before its marks are read, so the checks of values come first. */
void accesses_check()
{
    companions values;
    value_checks uses(values);
    check_list checks(values);
    uses.add_all();
    bool by_calls = has_very_many_locals();
    for (const access_check &one : checks)
        add_access_check(one, by_calls);
    results_tell(uses.ends);
    values.compute();
}
