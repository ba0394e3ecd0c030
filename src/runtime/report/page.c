#include "runtime/report/page.h"

#include "runtime/report/advice.h"
#include "runtime/report/drawing.h"
#include "runtime/report/handles.h"
#include "runtime/report/kinds.h"
#include "runtime/report/pen.h"
#include "runtime/report/words.h"

#include <inttypes.h>
#include <string.h>

/* These keep a report within 40 lines. */
enum { FAULT_CALLERS = 5, BLOCK_CALLERS = 2, VALUE_LINES = 3, VALUES_WIDTH = 100 };

static void add_heading(struct pen pen, const struct story *story)
{
    bool warning = story->finding->warning;
    pen_ink(pen, warning ? INK_WARNING : INK_ERROR);
    text_format(pen.text, "heapguard: %s%s:", warning ? "warning: " : "",
                kind_title(story->finding->kind));
    pen_ink(pen, INK_PLAIN);
    text_add(pen.text, " ");
    pen_add(pen, INK_STRONG, story->message);
    text_add(pen.text, "\n");
}

static void add_values(struct pen pen, const struct story *story)
{
    size_t lines = 0;
    size_t column = 0;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &story->values[i];
        char buffer[SENTENCE_BYTES];
        struct text item = TEXT_OVER(buffer);
        if (value->state == VALUE_UNCERTAIN)
            continue;
        text_format(&item, "%s = ", words_name(value->variable->name));
        value_describe(&item, value, &story->finding->block);
        bool fits = lines > 0 && column + item.length <= VALUES_WIDTH;
        if (!fits && lines == VALUE_LINES)
            break;
        text_format(pen.text, "%s%s", fits ? ", " : lines == 0 ? "  with " : ",\n       ", buffer);
        column = (fits ? column : strlen("  with ")) + item.length + strlen(", ");
        lines += !fits;
    }
    if (lines > 0)
        text_add(pen.text, "\n");
}

static void add_fault(struct pen pen, const struct story *story)
{
    const struct trail *fault = story->fault;
    text_add(pen.text, "\n");
    pen_lead(pen, fault);
    pen_excerpt(pen, fault, true);
    add_values(pen, story);
    /* Code of the user's that has no lines, as in a library that was built without -g. */
    for (size_t i = 0; i < fault->lead && fault->role == ROLE_FAULT; i++)
        if (fault->places[i].owner == OWNER_USER) {
            text_add(pen.text, "  the call got as far as ");
            words_add_place(pen.text, &fault->places[i]);
            text_add(pen.text, "\n");
            break;
        }
    pen_callers(pen, fault, FAULT_CALLERS);
}

static void add_discovery(struct pen pen, const struct story *story)
{
    if (story->fault == NULL) {
        text_add(pen.text,
                 "\nThe damage was found as the program ended. An earlier line did it.\n");
        return;
    }
    text_add(pen.text, "\nfound at ");
    pen_lead(pen, story->fault);
    pen_excerpt(pen, story->fault, false);
    text_format(pen.text, "  %s. An earlier line did it.\n",
                story->finding->context != NULL ? "The damage was found when this line crashed"
                                                : "This line only found the damage");
}

static bool have_same_callers(const struct trail *a, const struct trail *b)
{
    for (size_t i = a->lead + 1, j = b->lead + 1; i < a->count; i++, j++)
        if (j == b->count || !place_same_line(&a->places[i], &b->places[j]))
            return false;
    return true;
}

/* Leaves out what the fault's own lines have shown already. */
static void add_site(struct pen pen, const struct story *story, const struct trail *trail)
{
    const struct place *lead = lead_of(trail);
    bool line_shown = false;
    bool callers_shown = false;
    if (story->fault != NULL && !finding_is_later(story->finding)) {
        const struct place *fault = lead_of(story->fault);
        line_shown = lead->file == fault->file && lead->line + 1 >= fault->line &&
                     lead->line <= fault->line + 1;
        callers_shown = have_same_callers(trail, story->fault);
    }
    pen_lead(pen, trail);
    if (!line_shown)
        pen_excerpt(pen, trail, false);
    if (!callers_shown)
        pen_callers(pen, trail, BLOCK_CALLERS);
}

static void add_drawing(struct pen pen, const struct story *story)
{
    char buffers[2][SENTENCE_BYTES];
    struct text cells = TEXT_OVER(buffers[0]);
    struct text marks = TEXT_OVER(buffers[1]);
    if (!drawing_make(&cells, &marks, story))
        return;
    text_format(pen.text, "  %s\n  ", cells.bytes);
    pen_add(pen, INK_ERROR, marks.bytes);
    text_add(pen.text, "\n");
}

/* Which part of a block was used, where it is the block's state that is wrong and not the place. */
static void add_part(struct pen pen, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t offset = (size_t)finding_offset(finding);
    size_t count = story_element_count(story);
    if ((finding->kind != KIND_USE_AFTER_FREE && finding->kind != KIND_UNINITIALIZED_READ) ||
        !finding_has_offset(finding) || count == 0 || offset >= finding->block.size ||
        story->alloc == NULL || story->alloc->allocation.element.size != story->element.size ||
        finding->access.size > story->element.size ||
        (story->call[0] != '\0' && !finding_is_later(finding)))
        return;
    string_id member = dossier.statement.may_load_unset && !finding_is_later(finding)
                           ? 0
                           : story->alloc->allocation.member;
    if (member == 0 && count == 1)
        return;
    text_format(pen.text, "  the part that was %s is",
                finding->access.type == ACCESS_WRITE ? "written" : "used");
    if (member != 0)
        text_format(pen.text, " the member %s%s", words_name(member), count > 1 ? " of" : "");
    if (count > 1)
        text_format(pen.text, " element [%zu]", offset / story->element.size);
    text_add(pen.text, "\n");
}

static void add_overlap(struct pen pen, const struct finding *finding)
{
    size_t from = finding->source - finding->block.address;
    size_t to = (size_t)finding_offset(finding);
    size_t last = finding->access.size - 1;
    if (finding->kind == KIND_OVERLAPPING_COPY && from < finding->block.size)
        text_format(pen.text, "  its bytes %zu to %zu were to be copied onto bytes %zu to %zu\n",
                    from, from + last, to, to + last);
}

static void add_block(struct pen pen, const struct story *story)
{
    const struct finding *finding = story->finding;
    text_format(pen.text, "\n%sblock #%" PRIu32 ", %zu byte%s",
                finding->evidence == EVIDENCE_POISONED_POINTER ? "the pointer came from " : "",
                finding->block.number, COUNTED(finding->block.size));
    text_add(pen.text, story->alloc != NULL ? ", allocated at " : "\n");
    if (story->alloc != NULL)
        add_site(pen, story, story->alloc);
    add_drawing(pen, story);
    add_part(pen, story);
    add_overlap(pen, finding);
    if (story->release == NULL)
        return;
    text_format(pen.text, "\n%s at ",
                finding->block.moved                ? "moved by realloc"
                : finding->kind == KIND_DOUBLE_FREE ? "first freed"
                                                    : "freed");
    add_site(pen, story, story->release);
}

static void add_handle(struct pen pen, const struct story *story, const struct handle *handle)
{
    if (story->alloc != NULL) {
        text_format(pen.text, "\nthe %s (block #%" PRIu32 ") was opened at ", handle->noun,
                    story->finding->block.number);
        add_site(pen, story, story->alloc);
    }
    if (story->release != NULL) {
        text_add(pen.text,
                 story->finding->kind == KIND_DOUBLE_FREE ? "\nfirst closed at " : "\nclosed at ");
        add_site(pen, story, story->release);
    }
}

static void tell_how_lost(struct text *text, const struct story *story)
{
    const struct leak_facts *leak = &story->finding->leak;
    const char *them = leak->blocks == 1 ? "it" : "them";
    string_id target = story->alloc != NULL ? story->alloc->allocation.target : 0;
    const struct handle *handle = handle_of(story);
    if (leak->reachable_blocks == leak->blocks) {
        text_format(text, "The program still had a pointer to %s when it ended.", them);
    } else if (handle != NULL && handle->releaser != NULL) {
        text_format(text, "The program lost its last pointer to %s without calling %s.", them,
                    handle->releaser);
    } else if (handle != NULL) {
        text_format(
            text,
            "A library function allocated %s. Its manual says how to release what it returns.",
            them);
    } else if (leak->indirect_blocks > 0 && story->holder != NULL) {
        if (leak->indirect_blocks < leak->blocks)
            text_format(text, "%zu of them", leak->indirect_blocks);
        else
            text_add(text, leak->blocks == 1 ? "It" : "They");
        text_add(text, " could be reached only through another lost block, allocated ");
        if (story->alloc != NULL &&
            place_same_line(lead_of(story->holder), lead_of(story->alloc))) {
            text_add(text, "on this same line");
        } else {
            text_add(text, "at ");
            words_add_position(text, lead_of(story->holder));
        }
        text_add(text, ". Each block needs its own call to free: freeing one does not free those "
                       "that it points to.");
    } else if (strpbrk(string_of(target), ">.[") != NULL) {
        text_format(text,
                    "The pointer was stored in %s. Free it before it is overwritten, and "
                    "before whatever holds it is freed.",
                    words_name(target));
    } else {
        text_format(text, "The program lost its last pointer to %s without calling free.", them);
    }
}

static void add_leak(struct pen pen, const struct story *story)
{
    char buffer[SENTENCE_BYTES];
    struct text sentence = TEXT_OVER(buffer);
    if (story->alloc != NULL) {
        text_add(pen.text, handle_opened(story) != NULL ? "\nopened at " : "\nallocated at ");
        pen_lead(pen, story->alloc);
        pen_excerpt(pen, story->alloc, true);
        pen_callers(pen, story->alloc, FAULT_CALLERS);
    }
    if (handle_opened(story) != NULL)
        return;
    tell_how_lost(&sentence, story);
    text_add(pen.text, "\n");
    pen_wrap(pen, 0, 0, buffer);
}

static void add_advice(struct pen pen, const struct story *story)
{
    char buffers[3][SENTENCE_BYTES];
    struct text damage = TEXT_OVER(buffers[0]);
    struct text command = TEXT_OVER(buffers[1]);
    struct text source = TEXT_OVER(buffers[2]);
    const struct trail *first = story->fault != NULL ? story->fault : story->alloc;
    if (story_string_was_overrun(story))
        text_add(&damage, "An earlier line wrote this string past the end. ");
    else if (story_start_was_overrun(story))
        text_add(&damage, "An earlier line wrote before the start. ");
    else if (story_fence_came_late(story))
        text_format(&damage, "The bytes just past the end had already been overwritten, by %s. ",
                    story->call[0] != '\0' ? "this call or an earlier line" : "an earlier write");
    if (story->finding->evidence == EVIDENCE_DAMAGE || damage.length > 0)
        advice_for_damage(&damage, &command, story->finding);
    if (story_may_be_a_copy(story))
        text_add(&damage, "If this line only copies the bytes or sets a bit-field, it is correct: "
                          "without its source, heapguard cannot tell.");
    if (first != NULL)
        advice_for_source(&source, first, story->finding->kind == KIND_LEAK);
    text_add(pen.text, "\n");
    if (damage.length > 0)
        pen_wrap(pen, 0, 0, damage.bytes);
    if (command.length > 0) {
        text_add(pen.text, "  ");
        pen_add(pen, INK_STRONG, command.bytes);
        text_add(pen.text, "\n");
    }
    if (source.length > 0)
        pen_wrap(pen, 0, 0, source.bytes);
    pen_ink(pen, INK_FAINT);
    text_format(pen.text, "For an example of this mistake and its fix: heapguard explain %s",
                kind_name(story->finding->kind));
    pen_ink(pen, INK_PLAIN);
    text_add(pen.text, "\n\n");
}

void page_add_story(struct text *text, const struct story *story, bool color)
{
    struct pen pen = {text, color};
    const struct finding *finding = story->finding;
    add_heading(pen, story);
    if (finding->evidence == EVIDENCE_DAMAGE)
        add_discovery(pen, story);
    else if (story->fault != NULL)
        add_fault(pen, story);
    if (finding->kind == KIND_LEAK)
        add_leak(pen, story);
    else if (handle_opened(story) != NULL)
        add_handle(pen, story, handle_opened(story));
    else if (finding->block.address != 0)
        add_block(pen, story);
    if (story->hint_id != NULL) {
        text_add(text, "\n");
        pen_add(pen, INK_HINT, "hint:");
        text_add(text, " ");
        pen_wrap(pen, strlen("hint: "), strlen("hint: "), story->hint);
    }
    add_advice(pen, story);
}
