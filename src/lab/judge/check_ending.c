#include "lab/judge/checks.h"

#include "lab/judge/layout.h"

#include <signal.h>
#include <string.h>

/* How far from its arena a crash is taken for a step over the edge. */
enum { EDGE = 1024 };

/* Whether no allocator could have served the call at `index`. */
static bool is_impossible(const struct exam *exam, const struct trial *trial, size_t index)
{
    size_t bytes = call_bytes(&trial->sequence->calls[index]);
    if (bytes >= HUGE_REQUEST || bytes == 0 || exam->profile.arena_bytes == 0)
        return bytes >= HUGE_REQUEST;
    struct layout layout = layout_after(trial, index);
    const struct piece *old = layout_find(&layout, trial->sequence->calls[index].block);
    size_t others = layout_live_bytes(&layout) - (old != NULL ? range_length(old->bytes) : 0);
    layout_release(&layout);
    return others + bytes > exam->profile.arena_bytes;
}

/* If so, a request may well die of what a free has done, whatever its size. */
static bool has_freed(const struct trial *trial)
{
    for (size_t i = 0; i < trial->done; i++)
        if (trial->sequence->calls[i].kind == CALL_FREE)
            return true;
    return false;
}

static const char *how_it_ended(const struct trial *trial)
{
    if (trial->mishap == MISHAP_HUNG)
        return "never returns";
    if (trial->mishap == MISHAP_EXITED || trial->signal == 0)
        return "ends the program";
    return trial->signal == SIGABRT ? "is stopped" : "crashes";
}

static const char *hint_for_death(const struct trial *trial, const char *code)
{
    if (strstr(code, "(NULL") != NULL)
        return "a pointer may be NULL. Test for that before you look for its header.";
    if (trial->mishap == MISHAP_HUNG)
        return "if this loop follows a list, does the list run in a circle, or has a block a size "
               "of 0? An earlier call may have left it so.";
    return NULL;
}

static void blame_death(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    size_t index = trial->stage == STAGE_START ? SIZE_MAX : trial->done;
    struct phrase code = call_as_code(trial->sequence, index, &exam->allocator);
    if (trial->stage == STAGE_GET_SIZE)
        code = phrase_of("mem_get_size(p%u)", trial->sequence->calls[index].block);
    bool impossible = trial->stage == STAGE_CALL && is_impossible(exam, trial, index);
    if (impossible && (exam->skipped & RULE_BIT(RULE_REFUSES)))
        return;
    bool of_excess = impossible && !has_freed(trial);
    struct fault *fault =
        marks_blame(marks, RULE_SURVIVES, index, "%s %s", code.text, how_it_ended(trial));
    fault->has_stack = true;
    fault->hint =
        of_excess ? "this request cannot be met. Check each step that can fail, and return NULL."
                  : hint_for_death(trial, code.text);
    if (of_excess)
        marks_blame(marks, RULE_REFUSES, index, "%s %s, where it should give NULL", code.text,
                    how_it_ended(trial))
            ->has_stack = true;
    uintptr_t address = trial->bytes.start;
    struct range around = {trial->space.start - EDGE, trial->space.end + EDGE};
    if (exam->allocator.interface == INTERFACE_MEM && trial->signal == SIGSEGV &&
        range_holds(around, address) && !range_holds(trial->space, address)) {
        fault = marks_blame(marks, RULE_INSIDE, index,
                            "%s reaches offset %td, outside the arena of %zu bytes", code.text,
                            (ptrdiff_t)(address - trial->space.start), range_length(trial->space));
        fault->has_stack = true;
        fault->hint = "is a size wrong, or does the code look for a neighbour of the first or the "
                      "last block?";
    }
}

static void blame_outside(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    size_t index = trial->done;
    const struct answer *answer = &trial->answers[index];
    bool huge = call_bytes(&trial->sequence->calls[index]) >= HUGE_REQUEST;
    if (is_impossible(exam, trial, index))
        marks_blame(marks, RULE_REFUSES, index, "%s gives a block, though %s",
                    CODE(exam, trial, index),
                    huge ? "there is not that much memory" : "the arena has no room for it")
            ->hint = huge ? "a huge size wraps round to a small one when you round it up, add a "
                            "header, multiply it, or keep it in an int. Refuse it first."
                          : "when no free block is large enough, return NULL.";
    if (huge)
        return;
    struct fault *fault = NULL;
    uintptr_t end = answer->pointer + answer->bytes;
    if (trial->mishap != MISHAP_OUTSIDE) {
        fault = marks_blame(marks, RULE_INSIDE, index, "%s gives a block that cannot be written to",
                            CODE(exam, trial, index));
    } else if (range_holds(trial->space, answer->pointer)) {
        fault = marks_blame(marks, RULE_INSIDE, index,
                            "%s gives a block that runs %zu byte%s past the end of the %s",
                            CODE(exam, trial, index), COUNTED(end - trial->space.end),
                            allocator_has_arena(&exam->allocator) ? "arena" : "heap");
        fault->wrong = (struct range){trial->space.end, end};
    } else {
        fault = marks_blame(marks, RULE_INSIDE, index,
                            "%s gives a block that is not all in the allocator's own memory",
                            CODE(exam, trial, index));
    }
    fault->wrong_means = phrase_of("outside");
    fault->hint = "a block needs room for its header and its padding, as well as for its bytes.";
}

/* Whether the last thing that happened to the block was a resize that gave NULL. */
static bool failed_to_resize(const struct trial *trial, uint32_t block)
{
    size_t i = trial_answered(trial);
    while (i > 0 && trial->sequence->calls[i - 1].block != block)
        i--;
    return i > 0 && trial->sequence->calls[i - 1].kind == CALL_RESIZE &&
           trial->answers[i - 1].pointer == 0;
}

#define FAILED_RESIZE_HINT "when realloc gives NULL, the old block has to stay as it is."

static void blame_overlap(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    bool given_away = failed_to_resize(trial, trial->block);
    struct fault *fault =
        marks_blame(marks, given_away ? RULE_KEEPS_DATA : RULE_APART, trial->done,
                    "%s gives p%u, which shares %zu byte%s with the live block p%u",
                    CODE(exam, trial, trial->done), trial->sequence->calls[trial->done].block,
                    COUNTED(range_length(trial->bytes)), trial->block);
    fault->wrong = trial->bytes;
    fault->wrong_means =
        phrase_of("in both p%u and p%u", trial->block, trial->sequence->calls[trial->done].block);
    fault->hint = given_away ? FAILED_RESIZE_HINT
                             : "check the sizes that you write when you split or merge, and that a "
                               "block leaves the free list when you hand it out.";
}

static void blame_contents(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    size_t index = trial->done;
    struct layout layout = layout_after(trial, index + 1);
    uint32_t block = trial->block != 0 ? trial->block : trial->sequence->calls[index].block;
    const struct piece *piece = layout_find(&layout, block);
    size_t offset = trial->bytes.start - (piece != NULL ? piece->bytes.start : trial->bytes.start);
    layout_release(&layout);
    struct fault *fault = NULL;
    if (trial->mishap == MISHAP_NOT_ZERO) {
        fault = marks_blame(marks, RULE_ZEROES, index, "%s gives a block whose byte %zu is not 0",
                            CODE(exam, trial, index), offset);
        fault->hint =
            "memory that was used before still holds its old bytes. Clear the whole block.";
    } else if (trial->mishap == MISHAP_NOT_COPIED) {
        fault =
            marks_blame(marks, RULE_KEEPS_DATA, index, "%s loses byte %zu of the block's contents",
                        CODE(exam, trial, index), offset);
        fault->hint =
            "copy the smaller of the old and the new size, before you free the old block.";
    } else {
        fault = marks_blame(marks, RULE_KEEPS_DATA, index,
                            "%s changes byte %zu of p%u, which is still live",
                            CODE(exam, trial, index), offset, block);
        fault->has_stack = true;
        fault->watched = trial->bytes.start;
        fault->hint = failed_to_resize(trial, block)
                          ? FAILED_RESIZE_HINT
                          : "a header or a link was written inside a block. Check the size that "
                            "this address was worked out from, and any pointer to a block that has "
                            "since been merged or handed out.";
    }
    fault->wrong = trial->bytes;
    fault->wrong_means = phrase_of("wrong in p%u", block);
}

void check_ending(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    if (trial->finished || (trial->done == trial->sequence->count && trial->stage != STAGE_START))
        return;
    switch (trial->mishap) {
    case MISHAP_OUTSIDE:
        blame_outside(exam, trial, marks);
        break;
    case MISHAP_OVERLAP:
        blame_overlap(exam, trial, marks);
        break;
    case MISHAP_CHANGED:
    case MISHAP_NOT_COPIED:
    case MISHAP_NOT_ZERO:
        blame_contents(exam, trial, marks);
        break;
    default:
        if (trial->stage == STAGE_FILL)
            blame_outside(exam, trial, marks);
        else if (trial->stage == STAGE_CHECK)
            marks_blame(marks, RULE_KEEPS_DATA, trial->done,
                        "%s gives the memory of p%u back to the system, though it is still live",
                        CODE(exam, trial, trial->done), trial->block);
        else
            blame_death(exam, trial, marks);
    }
}
