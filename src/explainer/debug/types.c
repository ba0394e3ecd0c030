#include "explainer/debug/types.h"

#include "explainer/debug/entries.h"

#include <dwarf.h>
#include <string.h>

struct type type_of(Dwarf_Die *entry)
{
    struct type type = {0};
    Dwarf_Attribute attribute;
    type.has_entry =
        dwarf_formref_die(dwarf_attr_integrate(entry, DW_AT_type, &attribute), &type.entry) != NULL;
    return type;
}

/* Looks through typedefs and qualifiers. */
static int peel(struct type *type)
{
    if (type->stars > 0)
        return DW_TAG_pointer_type;
    if (!type->has_entry || dwarf_peel_type(&type->entry, &type->entry) != 0)
        return DW_TAG_unspecified_type;
    return dwarf_tag(&type->entry);
}

bool type_is_pointer(struct type type)
{
    return peel(&type) == DW_TAG_pointer_type;
}

bool type_is_reference(struct type type)
{
    return peel(&type) == DW_TAG_reference_type;
}

bool type_is_struct(struct type type)
{
    int tag = peel(&type);
    return tag == DW_TAG_structure_type || tag == DW_TAG_union_type || tag == DW_TAG_class_type;
}

bool type_is_array(struct type type)
{
    return peel(&type) == DW_TAG_array_type;
}

/* One entry stands for all of an array's dimensions, with a child for each. */
static bool find_dimension(struct type type, unsigned number, Dwarf_Die *dimension)
{
    if (peel(&type) != DW_TAG_array_type)
        return false;
    EACH_CHILD (*dimension, &type.entry) {
        if (number-- == 0)
            return true;
    }
    return false;
}

size_t type_length(struct type type)
{
    Dwarf_Die dimension;
    Dwarf_Attribute attribute;
    Dwarf_Word last = 0;
    if (!find_dimension(type, type.indexed, &dimension))
        return 0;
    if (dwarf_formudata(dwarf_attr(&dimension, DW_AT_upper_bound, &attribute), &last) == 0)
        return last + 1;
    return entry_number(&dimension, DW_AT_count);
}

size_t type_size(struct type type)
{
    Dwarf_Word size = 0;
    if (type_is_pointer(type))
        return sizeof(void *);
    if (type_is_array(type))
        return type_length(type) * type_size(type_inner(type));
    return type.has_entry && dwarf_aggregate_size(&type.entry, &size) == 0 ? size
                                                                           : type.builtin_size;
}

enum value_type type_value(struct type type)
{
    static const enum value_type by_encoding[] = {
        [DW_ATE_boolean] = VALUE_BOOLEAN,       [DW_ATE_float] = VALUE_REAL,
        [DW_ATE_signed] = VALUE_SIGNED,         [DW_ATE_unsigned] = VALUE_UNSIGNED,
        [DW_ATE_signed_char] = VALUE_CHARACTER, [DW_ATE_unsigned_char] = VALUE_UNSIGNED,
    };
    int tag = peel(&type);
    if (tag == DW_TAG_array_type)
        return type_size(type_inner(type)) != 0 && type_value(type_inner(type)) != VALUE_NONE
                   ? VALUE_ARRAY
                   : VALUE_NONE;
    if (type_size(type) == 0 || type_size(type) > sizeof(uint64_t))
        return VALUE_NONE;
    if (tag == DW_TAG_pointer_type)
        return VALUE_POINTER;
    if (tag == DW_TAG_enumeration_type)
        return VALUE_SIGNED;
    Dwarf_Word encoding = tag == DW_TAG_base_type ? entry_number(&type.entry, DW_AT_encoding) : 0;
    /* Plain char is unsigned on some processors, and still holds text. */
    const char *name = dwarf_diename(&type.entry);
    if (encoding == DW_ATE_unsigned_char && name != NULL && strcmp(name, "char") == 0)
        return VALUE_CHARACTER;
    return encoding < COUNT_OF(by_encoding) ? by_encoding[encoding] : VALUE_NONE;
}

struct type type_inner(struct type type)
{
    Dwarf_Die dimension;
    if (type.stars > 0) {
        type.stars--;
        return type;
    }
    int tag = peel(&type);
    if (find_dimension(type, ++type.indexed, &dimension))
        return type;
    return tag == DW_TAG_pointer_type || tag == DW_TAG_reference_type || tag == DW_TAG_array_type
               ? type_of(&type.entry)
               : (struct type){0};
}

bool type_is_same(struct type one, struct type other)
{
    return type_is_struct(one) && peel(&one) == peel(&other) && one.entry.addr == other.entry.addr;
}

bool type_ends_in_open_array(struct type type)
{
    struct type last = {0};
    Dwarf_Die child;
    if (!type_is_struct(type) || !peel(&type))
        return false;
    EACH_CHILD (child, &type.entry) {
        if (dwarf_tag(&child) == DW_TAG_member)
            last = type_of(&child);
    }
    return peel(&last) == DW_TAG_array_type && type_size(last) <= type_size(type_inner(last));
}

static struct member member_of(Dwarf_Die *entry)
{
    return (struct member){dwarf_diename(entry), type_of(entry),
                           entry_number(entry, DW_AT_data_member_location),
                           dwarf_hasattr(entry, DW_AT_bit_size)};
}

bool type_member(struct type type, const char *name, struct member *member)
{
    Dwarf_Die child;
    bool found = false;
    if (!type_is_struct(type) || !peel(&type))
        return false;
    EACH_CHILD (child, &type.entry) {
        bool is_base =
            dwarf_tag(&child) == DW_TAG_inheritance && !dwarf_hasattr(&child, DW_AT_virtuality);
        if (!is_base &&
            (dwarf_tag(&child) != DW_TAG_member || dwarf_hasattr(&child, DW_AT_declaration)))
            continue;
        struct member own = member_of(&child);
        if (own.name != NULL && strcmp(own.name, name) == 0) {
            *member = own;
            return true;
        }
        /* One that is inherited may yet be hidden. */
        if (own.name == NULL && type_member(own.type, name, member)) {
            member->offset += own.offset;
            found = true;
        }
    }
    return found;
}

bool type_member_at(struct type type, uint64_t offset, struct member *member)
{
    Dwarf_Die child;
    if (!type_is_struct(type) || peel(&type) == DW_TAG_union_type)
        return false;
    EACH_CHILD (child, &type.entry) {
        *member = member_of(&child);
        if (dwarf_hasattr(&child, DW_AT_data_member_location) && !member->is_bit_field &&
            offset - member->offset < type_size(member->type))
            return true;
    }
    return false;
}

const char *type_member_of_cxx_library(struct type type)
{
    Dwarf_Die child;
    if (!type_is_struct(type) || !peel(&type))
        return NULL;
    EACH_CHILD (child, &type.entry) {
        struct member member = member_of(&child);
        if (!dwarf_hasattr(&child, DW_AT_data_member_location) || !type_is_struct(member.type))
            continue;
        const char *file = dwarf_decl_file(&member.type.entry);
        if (file != NULL && strstr(file, "/c++/") != NULL)
            return member.name;
    }
    return NULL;
}
