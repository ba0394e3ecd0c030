#include "lab/judge/hearing.h"

#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/results/results.h"
#include "lab/arena/arena.h"
#include "lab/judge/figures.h"
#include "lab/judge/layout.h"
#include "lab/judge/verdict.h"

#include <stdlib.h>

/* Which block an offset names depends on the allocator, so the calls before it have to be made.
 * False if they go wrong. */
static bool name_block(struct exam *exam, const char *script_name, const struct sequence *before,
                       struct call *call)
{
    struct trial trial = bench_run(&exam->bench, before);
    if (!trial.finished)
        return false;
    struct layout layout = layout_after(&trial, trial.done);
    const struct piece *piece = layout.live;
    while (piece < layout.dead && piece->bytes.start != layout_origin(&trial) + call->size)
        piece++;
    if (piece == layout.dead)
        give_up(STATUS_BAD_USAGE,
                "%s: \"l %zu\" frees an offset at which this allocator has no live block. "
                "\"f N\" names a block for any allocator",
                script_name, call->size);
    *call = (struct call){.kind = CALL_FREE, .block = piece->block};
    layout_release(&layout);
    return true;
}

/* The script as this allocator can play it. */
static struct sequence fit_script(struct exam *exam, const struct hearing *hearing)
{
    struct sequence fitted = {0};
    for (size_t i = 0; i < hearing->script.count; i++) {
        struct call call = hearing->script.calls[i];
        if (call.kind == CALL_FREE_AT && !name_block(exam, hearing->script_name, &fitted, &call))
            break;
        if (allocator_can(&exam->allocator, &call))
            sequence_add(&fitted, call);
        else if (call.kind != CALL_SHOW)
            give_up(STATUS_BAD_USAGE, "%s: the allocator has no function for \"%s\"",
                    hearing->script_name, call_as_order(&call).text);
    }
    return fitted;
}

int hearing_hold(struct hearing *hearing)
{
    struct exam exam = {.alignment = hearing->alignment, .skipped = hearing->skipped};
    exam.bench.program = build_checked(&hearing->sources, &exam.allocator);
    exam.bench.interface = exam.allocator.interface;
    exam.bench.arena_bytes = arena_bytes_from_options();
    bench_open(&exam.bench);
    bench_forgive_unset(&exam.bench, true);
    exam.profile = profile_take(&exam.bench, &exam.allocator);

    struct search search = {.exam = &exam};
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if (!(hearing->skipped & RULE_BIT(rule)) && rule_exemption(rule, &exam) == NULL)
            search.wanted |= RULE_BIT(rule);
    bool scripted = hearing->script_name != NULL;
    struct sequence script = fit_script(&exam, hearing);
    if (scripted)
        search_script(&search, &script);
    else
        search_drills(&search, hearing->seed);
    bench_close(&exam.bench);

    bool sound = verdict_give(&search, scripted, hearing->colored);
    results_write(hearing->sources.files.words[0]);
    if (sound)
        figures_print(&hearing->sources, &exam, scripted ? &script : NULL);
    return sound ? EXIT_SUCCESS : flags_findings_status();
}
