#include "lab/judge/checks.h"

#include "lab/judge/snapshot.h"

#include <signal.h>
#include <string.h>

/* How far from its arena a crash is taken for a step over the edge. */
enum { EDGE = 1024 };

/* Whether no allocator could have served the call at `index`. */
static bool is_impossible(const struct judge *judge, const struct trial *trial, size_t index)
{
    size_t bytes = call_bytes(&trial->sequence->calls[index]);
    if (bytes >= HUGE_REQUEST || bytes == 0 || judge->profile.arena_bytes == 0)
        return bytes >= HUGE_REQUEST;
    struct snapshot snapshot = snapshot_after(trial, index);
    const struct lifetime *old = snapshot_find(&snapshot, trial->sequence->calls[index].block);
    size_t others = snapshot_live_bytes(&snapshot) - (old != NULL ? range_length(old->bytes) : 0);
    snapshot_destroy(&snapshot);
    return others + bytes > judge->profile.arena_bytes;
}

/* If so, a request may well die of what a free has done, whatever its size. */
static bool has_freed(const struct trial *trial)
{
    for (size_t i = 0; i < trial->done; i++)
        if (trial->sequence->calls[i].kind == CALL_FREE)
            return true;
    return false;
}

/* `of_excess` is for a request that should have been refused. */
static struct phrase how_it_ended(const struct trial *trial, const char *code, bool of_excess)
{
    if (trial->symptom == SYMPTOM_HUNG)
        return phrase_of(of_excess ? _("%s never returns, where it should give NULL")
                                   : _("%s never returns"),
                         code);
    if (trial->symptom == SYMPTOM_EXITED || trial->signal == 0)
        return phrase_of(of_excess ? _("%s ends the program, where it should give NULL")
                                   : _("%s ends the program"),
                         code);
    if (trial->signal == SIGABRT)
        return phrase_of(
            of_excess ? _("%s is stopped, where it should give NULL") : _("%s is stopped"), code);
    return phrase_of(of_excess ? _("%s crashes, where it should give NULL") : _("%s crashes"),
                     code);
}

static const char *hint_for_death(const struct trial *trial, const char *code)
{
    if (strstr(code, "(NULL") != NULL)
        return _("a pointer may be NULL. Test for that before you look for its header.");
    if (trial->symptom == SYMPTOM_HUNG)
        return _(
            "if this loop follows a list, does the list run in a circle, or has a block a size "
            "of 0? An earlier call may have left it so.");
    return NULL;
}

static void fail_death(const struct judge *judge, const struct trial *trial,
                       struct assessment *assessment)
{
    size_t index = trial->stage == STAGE_START ? SIZE_MAX : trial->done;
    struct phrase code = call_as_code(trial->sequence, index, &judge->api);
    if (trial->stage == STAGE_GET_SIZE)
        code = phrase_of("mem_get_size(p%u)", trial->sequence->calls[index].block);
    bool impossible = trial->stage == STAGE_CALL && is_impossible(judge, trial, index);
    if (impossible && (judge->skipped & RULE_BIT(RULE_REFUSES)))
        return;
    bool of_excess = impossible && !has_freed(trial);
    struct failure *failure = assessment_fail(assessment, RULE_SURVIVES, index, "%s",
                                              how_it_ended(trial, code.text, false).text);
    failure->has_stack = true;
    failure->hint =
        of_excess ? _("this request cannot be met. Check each step that can fail, and return NULL.")
                  : hint_for_death(trial, code.text);
    if (of_excess)
        assessment_fail(assessment, RULE_REFUSES, index, "%s",
                        how_it_ended(trial, code.text, true).text)
            ->has_stack = true;
    uintptr_t address = trial->bytes.start;
    struct range around = {trial->space.start - EDGE, trial->space.end + EDGE};
    if (judge->api.interface == INTERFACE_MEM && trial->signal == SIGSEGV &&
        range_holds(around, address) && !range_holds(trial->space, address)) {
        failure = assessment_fail(assessment, RULE_INSIDE, index,
                                  ngettext("%s reaches offset %td, outside the arena of %zu byte",
                                           "%s reaches offset %td, outside the arena of %zu bytes",
                                           range_length(trial->space)),
                                  code.text, (ptrdiff_t)(address - trial->space.start),
                                  range_length(trial->space));
        failure->has_stack = true;
        failure->hint =
            _("is a size wrong, or does the code look for a neighbour of the first or the "
              "last block?");
    }
}

static void fail_outside(const struct judge *judge, const struct trial *trial,
                         struct assessment *assessment)
{
    size_t index = trial->done;
    const struct call_result *result = &trial->results[index];
    struct phrase code = call_as_code(trial->sequence, index, &judge->api);
    bool huge = call_bytes(&trial->sequence->calls[index]) >= HUGE_REQUEST;
    if (is_impossible(judge, trial, index))
        assessment_fail(assessment, RULE_REFUSES, index,
                        huge ? _("%s gives a block, though there is not that much memory")
                             : _("%s gives a block, though the arena has no room for it"),
                        code.text)
            ->hint = huge ? _("a huge size wraps round to a small one when you round it up, add a "
                              "header, multiply it, or keep it in an int. Refuse it first.")
                          : _("when no free block is large enough, return NULL.");
    if (huge)
        return;
    struct failure *failure = NULL;
    uintptr_t end = result->pointer + result->bytes;
    if (trial->symptom != SYMPTOM_OUTSIDE) {
        failure = assessment_fail(assessment, RULE_INSIDE, index,
                                  _("%s gives a block that cannot be written to"), code.text);
    } else if (range_holds(trial->space, result->pointer)) {
        size_t over = end - trial->space.end;
        failure = assessment_fail(
            assessment, RULE_INSIDE, index,
            api_has_arena(&judge->api)
                ? ngettext("%s gives a block that runs %zu byte past the end of the arena",
                           "%s gives a block that runs %zu bytes past the end of the arena", over)
                : ngettext("%s gives a block that runs %zu byte past the end of the heap",
                           "%s gives a block that runs %zu bytes past the end of the heap", over),
            code.text, over);
        failure->wrong = (struct range){trial->space.end, end};
    } else {
        failure = assessment_fail(
            assessment, RULE_INSIDE, index,
            _("%s gives a block that is not all in the allocator's own memory"), code.text);
    }
    failure->wrong_means = phrase_of(_("outside"));
    failure->hint =
        _("a block needs room for its header and its padding, as well as for its bytes.");
}

/* Whether the last thing that happened to the block was a resize that gave NULL. */
static bool failed_to_resize(const struct trial *trial, uint32_t block)
{
    size_t i = trial_returned(trial);
    while (i > 0 && trial->sequence->calls[i - 1].block != block)
        i--;
    return i > 0 && trial->sequence->calls[i - 1].kind == CALL_RESIZE &&
           trial->results[i - 1].pointer == 0;
}

#define FAILED_RESIZE_HINT _("when realloc gives NULL, the old block has to stay as it is.")

static void fail_overlap(const struct judge *judge, const struct trial *trial,
                         struct assessment *assessment)
{
    bool given_away = failed_to_resize(trial, trial->block);
    struct failure *failure =
        assessment_fail(assessment, given_away ? RULE_KEEPS_DATA : RULE_APART, trial->done,
                        ngettext("%s gives p%u, which shares %zu byte with the live block p%u",
                                 "%s gives p%u, which shares %zu bytes with the live block p%u",
                                 range_length(trial->bytes)),
                        CODE(judge, trial, trial->done), trial->sequence->calls[trial->done].block,
                        range_length(trial->bytes), trial->block);
    failure->wrong = trial->bytes;
    failure->wrong_means = phrase_of(_("in both p%u and p%u"), trial->block,
                                     trial->sequence->calls[trial->done].block);
    failure->hint = given_away
                        ? FAILED_RESIZE_HINT
                        : _("check the sizes that you write when you split or merge, and that a "
                            "block leaves the free list when you hand it out.");
}

static void fail_contents(const struct judge *judge, const struct trial *trial,
                          struct assessment *assessment)
{
    size_t index = trial->done;
    struct snapshot snapshot = snapshot_after(trial, index + 1);
    uint32_t block = trial->block != 0 ? trial->block : trial->sequence->calls[index].block;
    const struct lifetime *lifetime = snapshot_find(&snapshot, block);
    size_t offset =
        trial->bytes.start - (lifetime != NULL ? lifetime->bytes.start : trial->bytes.start);
    snapshot_destroy(&snapshot);
    struct failure *failure = NULL;
    if (trial->symptom == SYMPTOM_NOT_ZERO) {
        failure = assessment_fail(assessment, RULE_ZEROES, index,
                                  _("%s gives a block whose byte %zu is not 0"),
                                  CODE(judge, trial, index), offset);
        failure->hint =
            _("memory that was used before still holds its old bytes. Clear the whole block.");
    } else if (trial->symptom == SYMPTOM_NOT_COPIED) {
        failure = assessment_fail(assessment, RULE_KEEPS_DATA, index,
                                  _("%s loses byte %zu of the block's contents"),
                                  CODE(judge, trial, index), offset);
        failure->hint =
            _("copy the smaller of the old and the new size, before you free the old block.");
    } else {
        failure = assessment_fail(assessment, RULE_KEEPS_DATA, index,
                                  _("%s changes byte %zu of p%u, which is still live"),
                                  CODE(judge, trial, index), offset, block);
        failure->has_stack = true;
        failure->watched = trial->bytes.start;
        failure->hint =
            failed_to_resize(trial, block)
                ? FAILED_RESIZE_HINT
                : _("a header or a link was written inside a block. Check the size that "
                    "this address was worked out from, and any pointer to a block that has "
                    "since been merged or handed out.");
    }
    failure->wrong = trial->bytes;
    failure->wrong_means = phrase_of(_("wrong in p%u"), block);
}

void check_ending(const struct judge *judge, const struct trial *trial,
                  struct assessment *assessment)
{
    if (trial->finished || (trial->done == trial->sequence->count && trial->stage != STAGE_START))
        return;
    switch (trial->symptom) {
    case SYMPTOM_OUTSIDE:
        fail_outside(judge, trial, assessment);
        break;
    case SYMPTOM_OVERLAP:
        fail_overlap(judge, trial, assessment);
        break;
    case SYMPTOM_CHANGED:
    case SYMPTOM_NOT_COPIED:
    case SYMPTOM_NOT_ZERO:
        fail_contents(judge, trial, assessment);
        break;
    default:
        if (trial->stage == STAGE_FILL)
            fail_outside(judge, trial, assessment);
        else if (trial->stage == STAGE_CHECK)
            assessment_fail(
                assessment, RULE_KEEPS_DATA, trial->done,
                _("%s gives the memory of p%u back to the system, though it is still live"),
                CODE(judge, trial, trial->done), trial->block);
        else
            fail_death(judge, trial, assessment);
    }
}
