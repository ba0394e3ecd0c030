#include "explainer/wording/drawing.h"

#include "explainer/evidence/inspection.h"
#include "explainer/program/memory.h"
#include "explainer/wording/words.h"

#include <inttypes.h>
#include <string.h>

/* How many characters are drawn on each side of a block's edge. */
enum { TEXT_INSIDE = 12, TEXT_OUTSIDE = 6 };

enum cell_form { CELLS_BYTES, CELLS_ELEMENTS, CELLS_TEXT };

/* Cells are numbered from the block's start. */
struct drawing_layout {
    const struct diagnosis *diagnosis;
    enum cell_form form;
    int64_t count;
    int64_t first_bad, last_bad;
};

static bool runs_past_end(const struct finding *finding)
{
    enum kind kind = finding->kind;
    return kind == KIND_HEAP_OVERFLOW || kind == KIND_LOCAL_OVERFLOW ||
           kind == KIND_GLOBAL_OVERFLOW ||
           (kind == KIND_INNER_OVERFLOW && finding_offset(finding) >= 0);
}

static bool lies_before_start(const struct finding *finding)
{
    enum kind kind = finding->kind;
    return kind == KIND_HEAP_UNDERFLOW || kind == KIND_LOCAL_UNDERFLOW ||
           kind == KIND_GLOBAL_UNDERFLOW ||
           (kind == KIND_INNER_OVERFLOW && finding_offset(finding) < 0);
}

static bool diagnosis_ends_string(const struct diagnosis *diagnosis)
{
    return diagnosis->hint_id != NULL && strcmp(diagnosis->hint_id, "missing-terminator") == 0;
}

/* What the byte holds, or is about to. Negative if that cannot be told. */
static int byte_at(const struct diagnosis *diagnosis, int64_t offset)
{
    const struct finding *finding = diagnosis->finding;
    uintptr_t address = finding_object(finding).start + (uintptr_t)offset;
    size_t into_access = address - finding->access.address;
    bool written = finding->access.type == ACCESS_WRITE && into_access < finding->access.size;
    bool inside = offset >= 0 && (size_t)offset < range_length(finding_object(finding));
    bool terminated = finding->terminated || diagnosis_ends_string(diagnosis);
    if (written && terminated && into_access == finding->access.size - 1)
        return '\0';
    if (written && finding->source != 0)
        address = finding->source + into_access;
    else if (!inside && !(written && finding_is_later(finding)) &&
             !diagnosis_string_was_overrun(diagnosis))
        return -1;
    return memory_byte(address);
}

static bool is_text(int byte)
{
    return byte == '\0' || byte == '\n' || byte == '\t' || (byte >= ' ' && byte <= '~');
}

static bool holds_text(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    int64_t size = (int64_t)range_length(finding_object(finding));
    int64_t offset = finding_offset(finding);
    if (diagnosis->element.class != ELEMENT_CHARACTER && !finding->terminated &&
        finding->evidence != EVIDENCE_STRING)
        return false;
    if (!runs_past_end(finding) || offset > size || size == 0 || diagnosis->element.size > 1)
        return false;
    for (int64_t at = size > TEXT_INSIDE ? size - TEXT_INSIDE : 0; at < size; at++)
        if (!is_text(byte_at(diagnosis, at)))
            return false;
    return true;
}

static void add_label(FILE *label, const struct drawing_layout *layout, int64_t cell)
{
    static const char controls[] = "\n\t";
    int byte = layout->form == CELLS_TEXT ? byte_at(layout->diagnosis, cell) : 0;
    const char *control = memchr(controls, byte, sizeof controls);
    if (layout->form != CELLS_TEXT)
        fprintf(label, layout->form == CELLS_BYTES ? "%" PRId64 : "[%" PRId64 "]", cell);
    else if (!is_text(byte))
        fputs("? ", label);
    else if (control != NULL)
        fprintf(label, "\\%c", "nt0"[control - controls]);
    else
        fprintf(label, "%c ", byte);
}

/* The next cell to draw after `cell`: those at the edges of the block and of the access. */
static int64_t next_cell(const struct drawing_layout *layout, int64_t cell)
{
    int64_t count = layout->count;
    bool text = layout->form == CELLS_TEXT;
    const int64_t runs[][2] = {
        {0, text ? -1 : 1},
        {count - (text ? TEXT_INSIDE : 1), count - 1},
        {layout->first_bad, layout->first_bad + (text ? TEXT_OUTSIDE - 1 : 0)},
        {layout->last_bad, layout->last_bad},
    };
    int64_t next = INT64_MAX;
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        int64_t candidate = runs[i][0] > cell ? runs[i][0] : cell + 1;
        if (i < 2 && candidate < 0)
            candidate = 0;
        int64_t limit = i < 2 ? count - 1 : layout->last_bad;
        if (candidate <= runs[i][1] && candidate <= limit && candidate < next)
            next = candidate;
    }
    return next;
}

static void pad(FILE *out, long length, const char *filler)
{
    while (ftell(out) < length && !ferror(out))
        fputs(filler, out);
}

static void add_cell(FILE *cells, FILE *marks, const struct drawing_layout *layout, int64_t cell)
{
    if (cell == layout->first_bad)
        pad(marks, ftell(cells), " ");
    add_label(cells, layout, cell);
    if (cell == layout->last_bad)
        pad(marks, ftell(cells), "^");
    fputs(" ", cells);
}

/* Draws the cells from `start` up to `end`, with dots for each stretch that is left out. */
static void add_cells(FILE *cells, FILE *marks, const struct drawing_layout *layout, int64_t start,
                      int64_t end)
{
    while (start < end) {
        int64_t next = next_cell(layout, start - 1);
        next = next < end ? next : end;
        if (next > start + 1)
            fputs("... ", cells);
        else
            add_cell(cells, marks, layout, start);
        start = next > start + 1 ? next : start + 1;
    }
}

static void add_caption(FILE *marks, const struct finding *finding)
{
    int64_t offset = finding_offset(finding);
    size_t size = range_length(finding_object(finding));
    size_t beyond = (size_t)offset - size;
    if (finding->kind == KIND_INVALID_FREE)
        sentence_add(marks, _("the pointer points here"));
    else if (offset < 0)
        sentence_add(marks, _("%s before the start"), words_bytes((size_t)-offset));
    /* A fence stops only what gets as far as it: the access may have begun sooner. */
    else if ((size_t)offset > size && finding->evidence == EVIDENCE_FAULT)
        sentence_add(marks, _("stopped here, %s after the end"), words_bytes(beyond));
    else if ((size_t)offset > size)
        sentence_add(marks, _("starts %s after the end"), words_bytes(beyond));
    else if (finding->access.size == 0 || finding->evidence == EVIDENCE_STRING)
        sentence_add(marks, _("past the end"));
    else
        sentence_add(marks, _("%s past the end"), words_bytes(beyond + finding->access.size));
}

struct drawing drawing_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    enum kind kind = finding->kind;
    if (!finding_has_offset(finding) || finding->access.size > INT32_MAX ||
        (!runs_past_end(finding) && !lies_before_start(finding) && kind != KIND_CORRUPTED_HEADER &&
         kind != KIND_INVALID_FREE))
        return (struct drawing){0};
    struct drawing_layout layout = {diagnosis,
                                    .form = holds_text(diagnosis) ? CELLS_TEXT : CELLS_BYTES};
    /* A single struct is no array. */
    if (layout.form == CELLS_BYTES &&
        diagnosis_element_count(diagnosis) > (diagnosis->element.class == ELEMENT_STRUCT))
        layout.form = CELLS_ELEMENTS;
    int64_t unit = layout.form == CELLS_ELEMENTS ? (int64_t)diagnosis->element.size : 1;
    int64_t offset = finding_offset(finding);
    layout.count = (int64_t)range_length(finding_object(finding)) / unit;
    layout.first_bad = cell_of(offset, unit);
    layout.last_bad = cell_of(offset + (int64_t)max_size(finding->access.size, 1) - 1, unit);
    if (runs_past_end(finding) && layout.first_bad < layout.count)
        layout.first_bad = layout.count;
    if (lies_before_start(finding) && layout.last_bad >= 0)
        layout.last_bad = -1;
    if (layout.last_bad < layout.first_bad)
        return (struct drawing){0};

    struct draft upper;
    struct draft lower;
    FILE *cells = draft_open(&upper);
    FILE *marks = draft_open(&lower);
    if (kind == KIND_INNER_OVERFLOW && diagnosis->array_name != NULL)
        fprintf(cells, "%s: ", name_shown(diagnosis->array_name));
    if (layout.form == CELLS_BYTES)
        fprintf(cells, "%s ", _("bytes"));
    add_cells(cells, marks, &layout, layout.first_bad, 0);
    fputs("| ", cells);
    add_cells(cells, marks, &layout, 0, layout.count);
    fputs("| ", cells);
    add_cells(cells, marks, &layout, layout.count, layout.last_bad + 1);
    add_caption(marks, finding);
    /* Every cell ends in a space. */
    const char *line = draft_close(&upper);
    size_t length = strlen(line);
    while (line[length - 1] == ' ')
        length--;
    return (struct drawing){string_keep_bytes(line, length), draft_close(&lower)};
}
