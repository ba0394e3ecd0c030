#include "explainer/wording/arrays.h"

#include "explainer/program/memory.h"
#include "explainer/wording/quotes.h"

#include <string.h>

enum { CELLS_SHOWN = 10, TEXT_SEARCHED = 4096 };

struct array_showing {
    const struct diagnosis *diagnosis;
    scalar_describer *describe;
};

/* NULL if the characters are no text. */
static const char *text_of(struct range bytes)
{
    size_t room = min_size(range_length(bytes), TEXT_SEARCHED);
    const char *string = or_empty(memory_string(bytes.start, room));
    size_t length = strlen(string);
    size_t set = values_set_length(bytes.start, length);
    const char *text = quote_bytes(string, set);
    if (text == NULL || set == TEXT_SEARCHED)
        return NULL;
    if (set < length)
        return string_format(_("%s and then (never set)"), text);
    return length < room ? text : string_format(_("%s with no '\\0'"), text);
}

static const char *cells_of(const struct array_showing *showing, struct type type,
                            struct range bytes);

static const char *cell_at(const struct array_showing *showing, struct type type, uintptr_t address)
{
    size_t size = type_size(type);
    if (type_is_array(type))
        return cells_of(showing, type, (struct range){address, address + size});
    if (values_were_never_set(address, size))
        return _("(never set)");
    struct variable cell = {.in_memory = true, .start = address};
    variable_describe(&cell, NULL, type);
    struct value value = value_read(&cell);
    return value.state != VALUE_UNCERTAIN ? showing->describe(&value, showing->diagnosis) : "?";
}

/* The cell that the access is in or nearest to, if it is about this array; else the first. */
static size_t focus_of(const struct finding *finding, struct range bytes, size_t size)
{
    struct range object = finding_object(finding);
    uintptr_t address = finding->access.address;
    if (object.start != 0 && !range_holds(object, address))
        address = address < object.start ? object.start : object.end - 1;
    return range_holds(bytes, address) ? (address - bytes.start) / size : 0;
}

static const char *cells_of(const struct array_showing *showing, struct type type,
                            struct range bytes)
{
    struct element element = type_element(type);
    if (values_were_never_set(bytes.start, min_size(range_length(bytes), TEXT_SEARCHED)))
        return _("(never set)");
    const char *text = element.class == ELEMENT_CHARACTER ? text_of(bytes) : NULL;
    if (text != NULL)
        return text;
    size_t count = range_length(bytes) / element.size;
    size_t focus = focus_of(showing->diagnosis->finding, bytes, element.size);
    /* Of a large table, one row. */
    if (element.class == ELEMENT_ROW && count > 1 &&
        range_length(bytes) > CELLS_SHOWN * type_innermost_element(type).size)
        return string_format("{%s[%zu] = %s%s}", focus > 0 ? "..., " : "", focus,
                             cell_at(showing, element.type, bytes.start + focus * element.size),
                             focus + 1 < count ? ", ..." : "");
    struct draft draft;
    FILE *out = draft_open(&draft);
    /* A long one has its start, and the focus between its neighbours. */
    size_t head = count <= CELLS_SHOWN      ? count
                  : focus < CELLS_SHOWN / 2 ? CELLS_SHOWN / 2 + 1
                                            : CELLS_SHOWN / 3;
    size_t tail = focus > head + 1 ? focus - 1 : head;
    size_t end = min_size(max_size(head, focus + 2), count);
    for (size_t i = 0; i < end; i = i + 1 == head ? tail : i + 1) {
        fputs(i == 0 ? "{" : ", ", out);
        if (i == tail && tail > head)
            fprintf(out, "..., [%zu] = ", i);
        fputs(cell_at(showing, element.type, bytes.start + i * element.size), out);
    }
    fputs(end < count ? ", ..." : "", out);
    fputs("}", out);
    return draft_close(&draft);
}

const char *array_contents(const struct value *array, const struct diagnosis *diagnosis,
                           scalar_describer *describe)
{
    const struct variable *variable = array->variable;
    struct array_showing showing = {diagnosis, describe};
    return cells_of(&showing, variable->declared,
                    (struct range){array->address, array->address + variable->size});
}
