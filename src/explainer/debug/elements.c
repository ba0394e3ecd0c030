#include "explainer/debug/elements.h"

#include "explainer/debug/entries.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <inttypes.h>
#include <string.h>

enum { NAME_DEPTH = 8 };

/* gcc's spelling of `unsigned long` is not anybody else's. */
static const char *usual_spelling(const char *name)
{
    if (strcmp(name, "_Bool") == 0)
        return "bool";
    const char *size = strstr(name, "long long") ? "long long" : name[0] == 'l' ? "long" : "short";
    if (strstr(name, " int") == NULL || !starts_with(name, size))
        return name;
    return string_format("%s%s", strstr(name, "unsigned") ? "unsigned " : "", size);
}

static const char *spelling_within(struct type type, int depth);

static const char *spelling_of_array(struct type type, int depth)
{
    const char *lengths = "";
    do {
        size_t length = type_length(type);
        lengths = string_format("%s[%.0zu]", lengths, length);
        type = type_inner(type);
    } while (type.has_entry && dwarf_tag(&type.entry) == DW_TAG_array_type);
    const char *cell = spelling_within(type, depth + 1);
    return cell != NULL ? string_format("%s%s", cell, lengths) : NULL;
}

static const char *spelling_within(struct type type, int depth)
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
    if (name != NULL && strchr(name, '<') != NULL)
        return name;
    if (name != NULL)
        return string_format("%s%s", tag < COUNT_OF(keywords) ? or_empty(keywords[tag]) : "", name);
    if (depth == NAME_DEPTH)
        return NULL;
    if (tag == DW_TAG_array_type)
        return spelling_of_array(type, depth);
    if (tag != DW_TAG_pointer_type && tag != DW_TAG_const_type && tag != DW_TAG_volatile_type)
        return NULL;
    name = spelling_within(type_of(&type.entry), depth + 1);
    if (name == NULL || tag != DW_TAG_pointer_type)
        return name;
    return strchr(name, '[') != NULL ? NULL
                                     : string_format("%s%s", name, strchr(name, '*') ? "*" : " *");
}

const char *type_spelling(struct type type)
{
    return type.has_entry && type.stars == 0 ? string_keep(spelling_within(type, 0)) : NULL;
}

struct element type_element(struct type type)
{
    struct type inner = type_inner(type);
    struct element element = {ELEMENT_SCALAR, type_spelling(inner), type_size(inner), inner};
    if (element.size == 0 ||
        (type_is_pointer(type) && (element.name == NULL || type_ends_in_open_array(inner))))
        return (struct element){0};
    if (type_is_struct(inner))
        element.class = ELEMENT_STRUCT;
    else if (type_is_array(inner))
        element.class = ELEMENT_ROW;
    else if (strcmp(or_empty(element.name), "char") == 0)
        element.class = ELEMENT_CHARACTER;
    return element;
}

struct element type_innermost_element(struct type type)
{
    while (type_is_array(type) && type_is_array(type_inner(type)))
        type = type_inner(type);
    return type_element(type);
}

struct piece type_piece_at(struct type type, uint64_t offset, uint64_t size)
{
    struct piece piece = {"", type};
    for (;;) {
        struct member member;
        size_t whole = type_size(piece.type);
        size_t cell = type_is_array(piece.type) ? type_size(type_inner(piece.type)) : 0;
        bool is_it = offset == 0 && whole != 0 && whole <= size;
        if (cell != 0 && !is_it) {
            piece.path = string_format("%s[%" PRIu64 "]", piece.path, offset / cell);
            piece.type = type_inner(piece.type);
            offset %= cell;
        } else if (type_member_at(piece.type, offset, &member) &&
                   (!is_it || type_size(member.type) == whole)) {
            if (member.name != NULL)
                piece.path = string_format("%s.%s", piece.path, member.name);
            piece.type = member.type;
            offset -= member.offset;
        } else {
            return piece;
        }
    }
}
