#include "explainer/debug/types.h"

#include "explainer/debug/entries.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <string.h>

enum { NAME_DEPTH = 8 };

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
    if (!type->has_entry || type->dimensions > 0 ||
        dwarf_peel_type(&type->entry, &type->entry) != 0)
        return DW_TAG_unspecified_type;
    return dwarf_tag(&type->entry);
}

bool type_is_pointer(struct type type)
{
    return peel(&type) == DW_TAG_pointer_type;
}

bool type_is_struct(struct type type)
{
    int tag = peel(&type);
    return tag == DW_TAG_structure_type || tag == DW_TAG_union_type || tag == DW_TAG_class_type;
}

size_t type_size(struct type type)
{
    Dwarf_Word size = 0;
    if (type_is_pointer(type))
        return sizeof(void *);
    if (type.dimensions > 0)
        return 0;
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
    if (type_size(type) == 0 || type_size(type) > sizeof(uint64_t))
        return VALUE_NONE;
    if (tag == DW_TAG_pointer_type)
        return VALUE_POINTER;
    if (tag == DW_TAG_enumeration_type)
        return VALUE_SIGNED;
    Dwarf_Word encoding = tag == DW_TAG_base_type ? entry_number(&type.entry, DW_AT_encoding) : 0;
    return encoding < COUNT_OF(by_encoding) ? by_encoding[encoding] : VALUE_NONE;
}

struct type type_inner(struct type type)
{
    if (type.stars > 0 || type.dimensions > 0) {
        --*(type.stars > 0 ? &type.stars : &type.dimensions);
        return type;
    }
    int tag = peel(&type);
    if (tag != DW_TAG_pointer_type && tag != DW_TAG_array_type)
        return (struct type){0};
    /* One entry stands for all of an array's dimensions. */
    struct type inner = type_of(&type.entry);
    Dwarf_Die dimension;
    if (tag == DW_TAG_array_type && dwarf_child(&type.entry, &dimension) == 0)
        while (dwarf_siblingof(&dimension, &dimension) == 0)
            inner.dimensions++;
    return inner;
}

bool type_has_bit_field(struct type type)
{
    Dwarf_Die child;
    if (!type_is_struct(type) || !peel(&type))
        return false;
    EACH_CHILD (child, &type.entry) {
        if (dwarf_tag(&child) == DW_TAG_member && !dwarf_hasattr(&child, DW_AT_declaration) &&
            (dwarf_hasattr(&child, DW_AT_bit_size) || type_has_bit_field(type_of(&child))))
            return true;
    }
    return false;
}

/* Such a struct heads a block that is meant to be larger than it is. */
static bool ends_in_open_array(struct type type)
{
    struct type last = {0};
    Dwarf_Die child;
    peel(&type);
    EACH_CHILD (child, &type.entry) {
        if (dwarf_tag(&child) == DW_TAG_member)
            last = type_of(&child);
    }
    return peel(&last) == DW_TAG_array_type && type_size(last) <= type_size(type_inner(last));
}

/* gcc's spelling of `unsigned long` is not anybody else's. */
static const char *usual_spelling(const char *name)
{
    const char *size = strstr(name, "long long") ? "long long" : name[0] == 'l' ? "long" : "short";
    if (strstr(name, " int") == NULL || strncmp(name, size, strlen(size)) != 0)
        return name;
    return string_format("%s%s", strstr(name, "unsigned") ? "unsigned " : "", size);
}

/* NULL for what has no simple name, as a pointer to a function. */
static const char *name_of(struct type type, int depth)
{
    static const char *const keywords[] = {[DW_TAG_enumeration_type] = "enum ",
                                           [DW_TAG_structure_type] = "struct ",
                                           [DW_TAG_union_type] = "union "};
    if (!type.has_entry)
        return "void";
    size_t tag = (size_t)dwarf_tag(&type.entry);
    const char *name = dwarf_diename(&type.entry);
    if (name != NULL && tag == DW_TAG_base_type)
        return usual_spelling(name);
    if (name != NULL)
        return string_format("%s%s", tag < COUNT_OF(keywords) ? or_empty(keywords[tag]) : "", name);
    bool wraps =
        tag == DW_TAG_pointer_type || tag == DW_TAG_const_type || tag == DW_TAG_volatile_type;
    name = wraps && depth < NAME_DEPTH ? name_of(type_of(&type.entry), depth + 1) : NULL;
    if (name == NULL || tag != DW_TAG_pointer_type)
        return name;
    return string_format("%s%s", name, strchr(name, '*') != NULL ? "*" : " *");
}

struct element type_element(struct type pointer)
{
    struct type inner = type_inner(pointer);
    const char *name = name_of(inner, 0);
    if (!type_is_pointer(pointer) || !inner.has_entry || inner.stars > 0 || type_size(inner) == 0 ||
        name == NULL || (type_is_struct(inner) && ends_in_open_array(inner)))
        return (struct element){0};
    enum element_class class = type_is_struct(inner) ? ELEMENT_STRUCT : ELEMENT_SCALAR;
    if (strcmp(name, "char") == 0)
        class = ELEMENT_CHARACTER;
    return (struct element){class, string_keep(name), type_size(inner)};
}

static struct member member_of(Dwarf_Die *entry)
{
    return (struct member){type_of(entry), entry_number(entry, DW_AT_data_member_location),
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
        const char *own_name = dwarf_diename(&child);
        if (own_name != NULL && strcmp(own_name, name) == 0) {
            *member = own;
            return true;
        }
        /* One that is inherited may yet be hidden. */
        if (own_name == NULL && type_member(own.type, name, member)) {
            member->offset += own.offset;
            found = true;
        }
    }
    return found;
}

const char *type_member_at(struct type type, uint64_t offset)
{
    Dwarf_Die child;
    if (peel(&type) != DW_TAG_structure_type)
        return NULL;
    EACH_CHILD (child, &type.entry) {
        struct member member = member_of(&child);
        if (dwarf_hasattr(&child, DW_AT_data_member_location) && !member.is_bit_field &&
            offset - member.offset < type_size(member.type))
            return dwarf_diename(&child);
    }
    return NULL;
}
