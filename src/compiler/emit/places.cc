#include "compiler/emit/places.h"

static declaration_set copied_into;
static vec<tree> given_red_zones;

void places_expect_copy(tree global)
{
    copied_into.add(global);
}

/* Whether a copy may bring unset bits to a global. Optimised code is spared the cost. */
static bool may_be_copied_into(tree global)
{
    if (optimize || TREE_READONLY(global) || DECL_ARTIFICIAL(global) ||
        DECL_IN_SYSTEM_HEADER(global))
        return false;
    return TREE_PUBLIC(global) || TREE_ADDRESSABLE(global) || copied_into.contains(global);
}

/* A variable that is reached only by its name, and within its size, has no other marks. */
static bool may_be_marked(tree base, bool fixed, HOST_WIDE_INT first_bit, HOST_WIDE_INT end_bit)
{
    if (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF)
        return true;
    if (TREE_CODE(base) == STRING_CST)
        return !fixed;
    if (TREE_CODE(base) == PARM_DECL)
        return TREE_ADDRESSABLE(base);
    if (!VAR_P(base) || DECL_HARD_REGISTER(base))
        return false;
    bool inside = fixed && first_bit >= 0 && tree_fits_shwi_p(DECL_SIZE(base)) &&
                  end_bit <= tree_to_shwi(DECL_SIZE(base));
    return !inside || (is_global_var(base) ? may_be_copied_into(base) : TREE_ADDRESSABLE(base));
}

static tree address_of(tree base)
{
    if (TREE_CODE(base) == TARGET_MEM_REF)
        return tree_mem_ref_addr(ptr_type_node, base);
    if (TREE_CODE(base) == MEM_REF)
        return fold_build_pointer_plus(TREE_OPERAND(base, 0), TREE_OPERAND(base, 1));
    mark_addressable(base);
    return build_fold_addr_expr(base);
}

place place_of(tree operand)
{
    place found;
    if (operand == NULL_TREE || (!REFERENCE_CLASS_P(operand) && !DECL_P(operand)))
        return found;
    poly_int64 any_bits, any_position;
    tree offset;
    machine_mode mode;
    int is_unsigned, reversed, is_volatile = false;
    tree base = get_inner_reference(operand, &any_bits, &any_position, &offset, &mode, &is_unsigned,
                                    &reversed, &is_volatile);
    HOST_WIDE_INT bits, position;
    if (!any_bits.is_constant(&bits) || !any_position.is_constant(&position) || bits <= 0 ||
        !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(base))) ||
        !may_be_marked(base, offset == NULL_TREE, position, position + bits))
        return found;

    HOST_WIDE_INT stray_bits = position & (BITS_PER_UNIT - 1);
    found.is_reversed = reversed;
    found.first_bit = reversed ? 0 : stray_bits;
    found.bit_count = reversed ? ROUND_UP(stray_bits + bits, BITS_PER_UNIT) : bits;
    found.is_in_variable = DECL_P(base) && offset == NULL_TREE;
    found.is_variable = DECL_P(operand);
    found.size = CEIL(stray_bits + bits, BITS_PER_UNIT);
    if (stray_bits == 0 && bits % BITS_PER_UNIT == 0)
        found.alignment = MAX(get_object_alignment(operand) / BITS_PER_UNIT, 1);
    found.address = address_of(base);
    if (offset != NULL_TREE)
        found.address = fold_build_pointer_plus(found.address, offset);
    found.address =
        fold_build_pointer_plus_hwi(found.address, (position - stray_bits) / BITS_PER_UNIT);
    return found;
}

tree atomic_object_of(gimple *call)
{
    tree callee = gimple_call_fndecl(call);
    const char *name = callee != NULL_TREE && fndecl_built_in_p(callee) ? name_of(callee) : "";
    if (!startswith(name, "__atomic_") && !startswith(name, "__sync_"))
        return NULL_TREE;
    long size = strtol(strrchr(name, '_') + 1, nullptr, 10);
    if (size == 0)
        return NULL_TREE;
    return build2(MEM_REF, build_nonstandard_integer_type(size * BITS_PER_UNIT, true),
                  gimple_call_arg(call, 0), null_pointer_node);
}

bool has_very_many_locals()
{
    const unsigned very_many = 1000;
    unsigned count = 0;
    for (unsigned i = 0; i < vec_safe_length(cfun->local_decls); i++)
        count += TREE_ADDRESSABLE((*cfun->local_decls)[i]);
    return count >= very_many;
}

bool give_red_zones(tree variable)
{
    bool can = auto_var_p(variable) && TREE_CODE(variable) != RESULT_DECL &&
               (!DECL_ARTIFICIAL(variable) || AGGREGATE_TYPE_P(TREE_TYPE(variable))) &&
               !(VAR_P(variable) && DECL_HARD_REGISTER(variable)) &&
               !DECL_HAS_VALUE_EXPR_P(variable) &&
               DECL_ALIGN(variable) <= MAX_SUPPORTED_STACK_ALIGNMENT && asan_sanitize_stack_p();
    if (can) {
        mark_addressable(variable);
        given_red_zones.safe_push(variable);
    }
    return can;
}

vec<tree> take_locals_with_red_zones()
{
    vec<tree> taken = given_red_zones;
    given_red_zones = vNULL;
    return taken;
}

HOST_WIDE_INT padding_after(tree operand)
{
    if (TREE_CODE(operand) != COMPONENT_REF)
        return 0;
    tree field = TREE_OPERAND(operand, 1), whole = DECL_CONTEXT(field);
    if (TREE_CODE(whole) != RECORD_TYPE || int_size_in_bytes(whole) <= 0 ||
        !tree_fits_shwi_p(DECL_SIZE(field)))
        return 0;
    tree next = DECL_CHAIN(field);
    while (next != NULL_TREE && (TREE_CODE(next) != FIELD_DECL || DECL_PADDING_P(next)))
        next = DECL_CHAIN(next);
    HOST_WIDE_INT end = int_bit_position(field) + tree_to_shwi(DECL_SIZE(field));
    return MAX((next != NULL_TREE ? int_bit_position(next) : tree_to_shwi(TYPE_SIZE(whole))) - end,
               0);
}
