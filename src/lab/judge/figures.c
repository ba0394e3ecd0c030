#include "lab/judge/figures.h"

#include "cli/complain.h"
#include "lab/judge/layout.h"
#include "lab/judge/random.h"

#include <stdlib.h>

/* Blocks that are further apart than this lie in different mappings. */
#define FAR_APART (64 * KIB)

enum { MOST_OVERHEAD = 128, PERCENT = 100, LABEL_WIDTH = 48, COLUMN_WIDTH = 10 };
enum { FAILURES, OVERHEAD, FRAGMENTATION, NANOSECONDS, FIGURES };

static const struct {
    const char *label;
    int decimals;
} rows[FIGURES] = {
    [FAILURES] = {"failed requests", 0},
    [OVERHEAD] = {"headers and padding, % of the peak live bytes", 1},
    [FRAGMENTATION] = {"fragmentation, % of the peak live bytes", 1},
    [NANOSECONDS] = {"nanoseconds for a call, at -O2", 0},
};

/* Only the requests and frees, with nothing left live, so that it can be repeated. */
static struct sequence workload_of(const struct sequence *script)
{
    struct sequence workload = {0};
    bool *live = allocated(script->blocks + 1);
    for (const struct call *call = script->calls; call < script->calls + script->count; call++) {
        size_t size = max_size(call_bytes(call), 1);
        if (call->kind == CALL_ALLOCATE || call->kind == CALL_ZEROED)
            sequence_allocate(&workload, size);
        else if (call->block != 0 && live[call->block])
            sequence_add(&workload, (struct call){call->kind, call->block, .size = size});
        live[call->block] =
            call_is_request(call) && (call->kind != CALL_RESIZE || live[call->block]);
    }
    for (uint32_t block = 1; block <= script->blocks; block++)
        if (live[block])
            sequence_free(&workload, block);
    free(live);
    return workload;
}

static int compare_starts(const void *a, const void *b)
{
    const struct answer *first = a;
    const struct answer *second = b;
    return (first->pointer > second->pointer) - (first->pointer < second->pointer);
}

/* The bytes that were ever handed out, and the gaps between them. A gap counts if it is no longer
 * than `reach` and the block before it together. */
static size_t footprint_of(const struct trial *trial, size_t reach)
{
    struct answer *answers = allocated((trial->done + 1) * sizeof *answers);
    for (size_t i = 0; i < trial->done; i++)
        answers[i] = trial->answers[i];
    qsort(answers, trial->done, sizeof *answers, compare_starts);
    size_t footprint = 0;
    uintptr_t reached = 0;
    for (const struct answer *answer = answers; answer < answers + trial->done; answer++) {
        size_t before = answer > answers ? answer[-1].bytes : 0;
        uintptr_t from = answer->pointer > reached + before + reach ? answer->pointer : reached;
        reached = max_size(reached, answer->pointer + answer->bytes);
        footprint += reached - from;
    }
    free(answers);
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
        if (call_is_request(call) && trial->answers[i].pointer == 0) {
            *failures += trial->answers[i].made;
            continue;
        }
        live += trial->answers[i].bytes - sizes[call->block];
        sizes[call->block] = trial->answers[i].bytes;
        peak_calls = live > *peak ? i + 1 : peak_calls;
        *peak = max_size(*peak, live);
    }
    free(sizes);
    struct sequence packed = {.play = PLAY_BARE};
    struct layout layout = layout_after(trial, peak_calls);
    for (size_t i = 0; i < layout.live_count; i++)
        sequence_allocate(&packed, range_length(layout.live[i].bytes));
    layout_release(&layout);
    return packed;
}

/* What those blocks take in a fresh allocator is their bytes and overhead. The rest of the real
 * footprint is fragmentation. False if the allocator did not get through. */
static bool measure(struct bench bench, struct sequence workload, double *figures)
{
    bench_open(&bench);
    workload.play = PLAY_BARE;
    struct trial trial = bench_run(&bench, &workload);
    bool whole = trial.finished && trial.done == workload.count;
    size_t footprint = footprint_of(&trial, FAR_APART);
    size_t peak = 0;
    struct sequence packed = blocks_at_peak(&trial, &peak, &figures[FAILURES]);
    trial = bench_run(&bench, &packed);
    size_t needed = max_size(min_size(footprint_of(&trial, MOST_OVERHEAD), footprint), peak);
    sequence_release(&packed);
    workload.play = PLAY_TIMED;
    if (whole && peak > 0) {
        figures[OVERHEAD] = PERCENT * (double)(needed - peak) / (double)peak;
        figures[FRAGMENTATION] = PERCENT * (double)(footprint - needed) / (double)peak;
        figures[NANOSECONDS] = bench_run(&bench, &workload).nanoseconds;
    }
    bench_close(&bench);
    return figures[NANOSECONDS] > 0;
}

void figures_print(const struct sources *sources, const struct exam *exam,
                   const struct sequence *script)
{
    static const char *const titles[] = {"yours", "glibc", "our arena"};
    const enum interface interfaces[] = {exam->allocator.interface, INTERFACE_GLIBC,
                                         INTERFACE_OUR_ARENA};
    struct bench bench = {.program = build_plain(sources), .arena_bytes = exam->bench.arena_bytes};
    if (bench.program == NULL) {
        puts("There are no figures, as it does not build without the checks.");
        return;
    }
    struct sequence workload =
        script != NULL ? workload_of(script) : random_workload(exam->profile.largest);
    double figures[COUNT_OF(titles)][FIGURES] = {{0}};
    bool known[COUNT_OF(titles)];
    char *title = formatted("Over %zu call%s", COUNTED(workload.count));
    printf("\n%-*s", LABEL_WIDTH, title);
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        bench.interface = interfaces[i];
        known[i] = measure(bench, workload, figures[i]);
        printf(" %*s", COLUMN_WIDTH, titles[i]);
    }
    for (size_t row = 0; row < FIGURES; row++) {
        printf("\n%-*s", LABEL_WIDTH, rows[row].label);
        for (size_t i = 0; i < COUNT_OF(titles); i++)
            if (known[i])
                printf(" %*.*f", COLUMN_WIDTH, rows[row].decimals, figures[i][row]);
            else
                printf(" %*s", COLUMN_WIDTH, "-");
    }
    putchar('\n');
    free(title);
    sequence_release(&workload);
}
