#include "lab/judge/figures.h"

#include "lab/judge/random.h"
#include "lab/judge/snapshot.h"
#include "lab/shell/measures.h"

#include <math.h>
#include <stdlib.h>

/* Blocks that are further apart than this lie in different mappings. */
#define FAR_APART (64 * KIB)

enum { MOST_OVERHEAD = 128, PERCENT = 100, LABEL_WIDTH = 48, COLUMN_WIDTH = 10 };
enum { FAILURES, OVERHEAD, FRAGMENTATION, NANOSECONDS, FIGURES };

static const struct measure_row rows[FIGURES + 1] = {
    [FAILURES] = {N_("failed requests"), 0},
    /* xgettext:no-c-format */
    [OVERHEAD] = {N_("headers and padding, % of the peak live bytes"), 1},
    /* xgettext:no-c-format */
    [FRAGMENTATION] = {N_("fragmentation, % of the peak live bytes"), 1},
    [NANOSECONDS] = {N_("nanoseconds for a call, at -O2"), 0},
};

/* Only the requests and frees, with nothing left live, so that it can be repeated. */
static struct sequence workload_of(const struct sequence *script)
{
    struct sequence workload = {0};
    bool *live = allocated(script->blocks + 1);
    for (const struct call *call = script->calls; call < script->calls + script->count; call++) {
        size_t size = max_size(call_bytes(call), 1);
        if (call->kind == CALL_ALLOCATE || call->kind == CALL_ZEROED)
            sequence_add_allocate(&workload, size);
        else if (call->block != 0 && live[call->block])
            sequence_add(&workload, (struct call){call->kind, call->block, .size = size});
        live[call->block] =
            call_is_request(call) && (call->kind != CALL_RESIZE || live[call->block]);
    }
    for (uint32_t block = 1; block <= script->blocks; block++)
        if (live[block])
            sequence_add_free(&workload, block);
    free(live);
    return workload;
}

static int compare_starts(const void *a, const void *b)
{
    const struct call_result *first = a;
    const struct call_result *second = b;
    return (first->pointer > second->pointer) - (first->pointer < second->pointer);
}

/* The bytes that were ever handed out, and the gaps between them. A gap counts if it is no longer
 * than `reach` and the block before it together. */
static size_t footprint_of(const struct trial *trial, size_t reach)
{
    struct call_result *results = allocated((trial->done + 1) * sizeof *results);
    for (size_t i = 0; i < trial->done; i++)
        results[i] = trial->results[i];
    qsort(results, trial->done, sizeof *results, compare_starts);
    size_t footprint = 0;
    uintptr_t reached = 0;
    for (const struct call_result *result = results; result < results + trial->done; result++) {
        size_t before = result > results ? result[-1].bytes : 0;
        uintptr_t from = result->pointer > reached + before + reach ? result->pointer : reached;
        reached = max_size(reached, result->pointer + result->bytes);
        footprint += reached - from;
    }
    free(results);
    return footprint;
}

/* Requests for just the blocks that are live at the peak, whose bytes go to `peak`. */
static struct sequence blocks_at_peak(const struct trial *trial, size_t *peak, double *failures)
{
    const struct sequence *workload = trial->sequence;
    size_t *sizes = allocated((workload->blocks + 1) * sizeof *sizes);
    size_t live = 0;
    size_t peak_calls = 0;
    for (size_t i = 0; i < trial->done; i++) {
        const struct call *call = &workload->calls[i];
        if (call_is_request(call) && trial->results[i].pointer == 0) {
            *failures += trial->results[i].made;
            continue;
        }
        live += trial->results[i].bytes - sizes[call->block];
        sizes[call->block] = trial->results[i].bytes;
        peak_calls = live > *peak ? i + 1 : peak_calls;
        *peak = max_size(*peak, live);
    }
    free(sizes);
    struct sequence packed = {.mode = MODE_BARE};
    struct snapshot snapshot = snapshot_after(trial, peak_calls);
    for (size_t i = 0; i < snapshot.live_count; i++)
        sequence_add_allocate(&packed, range_length(snapshot.live[i].bytes));
    snapshot_destroy(&snapshot);
    return packed;
}

/* What those blocks take in a fresh allocator is their bytes and overhead. The rest of the real
 * footprint is fragmentation. All are NAN if the allocator did not get through. */
static struct measures measure(struct executor executor, struct sequence workload)
{
    struct measures measures = {0};
    double *figures = measures.of;
    executor_open(&executor);
    workload.mode = MODE_BARE;
    struct trial trial = executor_run(&executor, &workload);
    bool whole = trial.finished && trial.done == workload.count;
    size_t footprint = footprint_of(&trial, FAR_APART);
    size_t peak = 0;
    struct sequence packed = blocks_at_peak(&trial, &peak, &figures[FAILURES]);
    trial = executor_run(&executor, &packed);
    size_t needed = max_size(min_size(footprint_of(&trial, MOST_OVERHEAD), footprint), peak);
    sequence_destroy(&packed);
    workload.mode = MODE_TIMED;
    if (whole && peak > 0) {
        figures[OVERHEAD] = PERCENT * (double)(needed - peak) / (double)peak;
        figures[FRAGMENTATION] = PERCENT * (double)(footprint - needed) / (double)peak;
        figures[NANOSECONDS] = executor_run(&executor, &workload).nanoseconds;
    }
    executor_close(&executor);
    return figures[NANOSECONDS] > 0 ? measures : (struct measures){{NAN, NAN, NAN, NAN}};
}

void figures_print(const struct judge *judge, const struct sequence *script)
{
    const char *const titles[] = {_("yours"), "glibc", _("our arena")};
    const enum interface interfaces[] = {judge->api.interface, INTERFACE_GLIBC,
                                         INTERFACE_OUR_ARENA};
    struct executor executor = {.program = build_plain(&judge->sources),
                                .arena_bytes = judge->executor.arena_bytes};
    if (executor.program == NULL) {
        puts(_("There are no figures, as it does not build without the checks."));
        return;
    }
    struct sequence workload =
        script != NULL ? workload_of(script) : random_benchmark(judge->profile.largest);
    struct measures columns[COUNT_OF(titles)];
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        executor.interface = interfaces[i];
        columns[i] = measure(executor, workload);
    }
    char *title =
        formatted(ngettext("Over %zu call", "Over %zu calls", workload.count), workload.count);
    putchar('\n');
    measures_print_as((struct measure_table){title, LABEL_WIDTH, COLUMN_WIDTH, rows}, columns,
                      titles, COUNT_OF(titles));
    free(title);
    sequence_destroy(&workload);
}
