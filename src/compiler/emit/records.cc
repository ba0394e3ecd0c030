#include "compiler/emit/records.h"

enum { LARGEST_LAYOUT = 1 << 20 };

tree record::finish()
{
    static unsigned count;
    char label[32];
    ASM_GENERATE_INTERNAL_LABEL(label, "Lheapguard", count++);
    tree type = build_array_type_nelts(char_type_node, length());
    tree constant = build_decl(UNKNOWN_LOCATION, VAR_DECL, get_identifier(label), type);
    TREE_STATIC(constant) = TREE_READONLY(constant) = TREE_ADDRESSABLE(constant) = true;
    DECL_ARTIFICIAL(constant) = DECL_IGNORED_P(constant) = DECL_USER_ALIGN(constant) = true;
    SET_DECL_ALIGN(constant, alignof(uint64_t) * BITS_PER_UNIT);
    SET_DECL_ASSEMBLER_NAME(constant, DECL_NAME(constant));
    DECL_INITIAL(constant) = build_string(length(), address());
    TREE_TYPE(DECL_INITIAL(constant)) = type;
    /* What has a section of its own gets no red zones. */
    set_decl_section_name(constant, ".rodata.heapguard");
    varpool_node::finalize_decl(constant);
    return build_fold_addr_expr(constant);
}

tree record_of_name(const char *name)
{
    record bytes;
    bytes.add_text(name, strlen(name));
    return bytes.finish();
}

tree record_of_holder(holder_site site, const char *name, const char *callee)
{
    record bytes;
    bytes.add(&site, sizeof site);
    for (const char *text : {name, callee})
        bytes.add_text(text, strlen(text));
    return bytes.finish();
}

tree record_of_index(rebuilt_index site, const char *name)
{
    record bytes;
    /* Member by member, so that no stray padding makes two builds differ. */
    bytes.add(&site, offsetof(rebuilt_index, inner) + sizeof site.inner);
    bytes.safe_grow_cleared(sizeof site);
    bytes.add_text(name, strlen(name));
    return bytes.finish();
}

/* The one whose source has this place, though it may have been inlined. */
static tree function_at(location_t place)
{
    tree block = LOCATION_BLOCK(place);
    for (; block != NULL_TREE && TREE_CODE(block) == BLOCK; block = BLOCK_SUPERCONTEXT(block)) {
        tree origin = block_ultimate_origin(block);
        if (origin != NULL_TREE && TREE_CODE(origin) == FUNCTION_DECL)
            return origin;
    }
    return DECL_ORIGIN(current_function_decl);
}

static tree record_of_variable(const char *name, const char *function, location_t declared,
                               rebuilt_local facts)
{
    expanded_location place = expand_location(declared);
    facts.line = place.line;
    record bytes;
    bytes.add(&facts, sizeof facts);
    bytes.add_text(name, strcspn(name, "."));
    for (const char *text : {function, place.file != nullptr ? place.file : ""})
        bytes.add_text(text, strlen(text));
    return bytes.finish();
}

tree record_of_local(const char *name, location_t declared, uint32_t size, bool outermost)
{
    return record_of_variable(name, lang_hooks.decl_printable_name(function_at(declared), 1),
                              declared, {0, size, outermost});
}

tree record_of_global(tree variable, uint32_t size)
{
    return record_of_variable(name_of(variable), "", DECL_SOURCE_LOCATION(variable), {0, size, 1});
}

/* Clears the bit of each byte that holds part of a value. */
static void clear_values(vec<unsigned char> &spare, tree type, HOST_WIDE_INT start,
                         HOST_WIDE_INT size)
{
    if (TREE_CODE(type) == RECORD_TYPE) {
        for (tree field = TYPE_FIELDS(type); field != NULL_TREE; field = DECL_CHAIN(field)) {
            if (TREE_CODE(field) != FIELD_DECL || DECL_PADDING_P(field) ||
                !tree_fits_shwi_p(DECL_SIZE(field)))
                continue;
            HOST_WIDE_INT first = int_bit_position(field);
            HOST_WIDE_INT end = CEIL(first + tree_to_shwi(DECL_SIZE(field)), BITS_PER_UNIT);
            first /= BITS_PER_UNIT;
            clear_values(spare, TREE_TYPE(field), start + first, end - first);
        }
    } else if (TREE_CODE(type) == ARRAY_TYPE) {
        HOST_WIDE_INT step = int_size_in_bytes(TREE_TYPE(type));
        for (HOST_WIDE_INT at = 0; step > 0 && at < size; at += step)
            clear_values(spare, TREE_TYPE(type), start + at, step);
    } else if (TREE_CODE(type) != UNION_TYPE) {
        if (SCALAR_FLOAT_TYPE_P(type))
            size = TYPE_PRECISION(type) / BITS_PER_UNIT;
        for (HOST_WIDE_INT at = start; at < start + size; at++)
            spare[at / CHAR_BIT] &= ~(1U << at % CHAR_BIT);
    }
}

tree record_of_layout(tree type)
{
    HOST_WIDE_INT size = COMPLETE_TYPE_P(type) ? int_size_in_bytes(type) : 0;
    if (size <= 0 || size > LARGEST_LAYOUT)
        return NULL_TREE;
    auto_vec<unsigned char> spare;
    for (HOST_WIDE_INT left = size; left > 0; left -= CHAR_BIT)
        spare.safe_push((1U << MIN(left, CHAR_BIT)) - 1);
    clear_values(spare, type, 0, size);
    rebuilt_layout layout = {static_cast<uint32_t>(size)};
    record bytes;
    bytes.add(&layout, sizeof layout);
    bytes.add(spare.address(), spare.length());
    return bytes.finish();
}
