#include "explainer/wording/block_contents.h"

#include "explainer/program/memory.h"
#include "explainer/support/names.h"
#include "explainer/wording/contents.h"
#include "explainer/wording/quotes.h"

#include <string.h>

enum { PARTS_SHOWN = 4, MOST_BYTES_READ = 4096, SHORTEST_UNTYPED_TEXT = 8 };

bool block_was_never_written(const struct block_facts *block)
{
    return block->size >= sizeof(int) && block->size <= MOST_BYTES_READ &&
           values_are_unset(block, block->address, block->size);
}

/* NULL for what is no number, pointer or string, or cannot be read. */
static const char *part_at(const struct diagnosis *diagnosis, struct type type, uintptr_t address)
{
    struct variable part = {.in_memory = true, .start = address};
    variable_describe(&part, NULL, type);
    if (part.type == VALUE_ARRAY)
        return part.element.class == ELEMENT_CHARACTER ? quote_string_at(address, part.size) : NULL;
    struct value value = value_read(&part);
    return value.state != VALUE_UNCERTAIN ? contents_of(&value, diagnosis) : NULL;
}

static const char *members_of(const struct diagnosis *diagnosis, struct type type)
{
    const struct block_facts *block = &diagnosis->finding->block;
    const char *list = NULL;
    size_t end = min_size(min_size(type_size(type), block->size), MOST_BYTES_READ), shown = 0;
    bool is_whole = true;
    for (size_t at = 0; at < end; at++) {
        struct member member;
        if (!type_member_at(type, at, &member))
            continue;
        at = member.offset + type_size(member.type) - 1;
        const char *value = member.name != NULL && member.name[0] != '_' && shown < PARTS_SHOWN
                                ? part_at(diagnosis, member.type, block->address + member.offset)
                                : NULL;
        is_whole &= value != NULL;
        if (value != NULL)
            list = string_format("%s%s%s = %s", or_empty(list), shown++ > 0 ? ", " : "",
                                 name_shown(member.name), value);
    }
    if (list == NULL)
        return NULL;
    list = string_format("{%s%s}", list, is_whole ? "" : ", ...");
    return block->size >= 2 * type_size(type) ? string_format("{%s, ...}", list) : list;
}

static const char *elements_of(const struct diagnosis *diagnosis, struct element element)
{
    const struct block_facts *block = &diagnosis->finding->block;
    size_t count = block->size / element.size, shown = 0;
    const char *list = "";
    for (; shown < min_size(count, PARTS_SHOWN); shown++) {
        const char *value = part_at(diagnosis, element.type, block->address + shown * element.size);
        if (value == NULL)
            break;
        list = string_format("%s%s%s", list, shown > 0 ? ", " : "", value);
    }
    if (shown == 0 || count == 1)
        return shown == 0 ? NULL : list;
    return string_format("{%s%s}", list, shown < count ? ", ..." : "");
}

/* Without a type, a few letters could be a number. */
static bool is_evidently_text(const struct block_facts *block)
{
    const char *text =
        or_empty(memory_string(block->address, min_size(block->size, MOST_BYTES_READ)));
    size_t length = strlen(text);
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)text[i] < ' ' && strchr("\t\n\r", text[i]) == NULL)
            return false;
    return length >= SHORTEST_UNTYPED_TEXT || (length > 0 && length + 1 == block->size);
}

const char *block_contents(const struct diagnosis *diagnosis, struct element element)
{
    const struct block_facts *block = &diagnosis->finding->block;
    if (element.class == ELEMENT_CHARACTER ||
        (element.class == ELEMENT_UNKNOWN && is_evidently_text(block)))
        return quote_string_at(block->address, block->size);
    /* An array of objects may start with their count. */
    if (element.class == ELEMENT_STRUCT)
        return block->family != FAMILY_NEW_ARRAY ? members_of(diagnosis, element.type) : NULL;
    return element.class == ELEMENT_SCALAR ? elements_of(diagnosis, element) : NULL;
}
