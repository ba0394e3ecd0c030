#include "lab/judge/evidence.h"

#include "cli/untrusted.h"
#include "lab/judge/snapshot.h"
#include "lab/shell/map.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CALLS = 30, MOST_BLOCKS = 60, PICTURE_ROWS = 2, HEADER_ROOM = 128, FAR = 1 << 30 };

static struct phrase result_of(const struct trial *trial, size_t index, uintptr_t origin)
{
    const struct call_result *result = &trial->results[index];
    ptrdiff_t offset = (ptrdiff_t)(result->pointer - origin);
    if (trial->sequence->mode == MODE_THREADED || index >= trial_returned(trial))
        return (struct phrase){""};
    if (!result->made)
        return phrase_of(_("is left out, as the pointer is NULL"));
    if (result->pointer == 0)
        return phrase_of("%s",
                         call_is_request(&trial->sequence->calls[index]) ? _("gives NULL") : "");
    return offset > FAR || offset < -FAR ? phrase_of(_("gives the address %#zx"), result->pointer)
                                         : phrase_of(_("gives offset %td"), offset);
}

void evidence_print_calls(FILE *stream, const struct judge *judge, const struct trial *trial)
{
    const struct sequence *sequence = trial->sequence;
    if (sequence->count == 0)
        return;
    size_t first = sequence->count - min_size(sequence->count, MOST_CALLS);
    fprintf(
        stream,
        sequence->mode == MODE_THREADED
            ? ngettext(
                  "\n%zu call shows it, if each thread makes it and frees the rest, over and over",
                  "\n%zu calls show it, if each thread makes them and frees the rest, over and "
                  "over",
                  sequence->count)
            : ngettext("\n%zu call shows it", "\n%zu calls show it", sequence->count),
        sequence->count);
    fputs(first > 0 ? _(". --json has them all, and these are the last:\n") : _(":\n"), stream);
    int operation_width = 0;
    int code_width = 0;
    char *codes[MOST_CALLS];
    for (size_t i = first; i < sequence->count; i++) {
        const struct call *call = &sequence->calls[i];
        codes[i - first] = call_is_request(call)
                               ? formatted("p%u = %s", call->block, CODE(judge, trial, i))
                               : formatted("%s", CODE(judge, trial, i));
        operation_width =
            (int)max_size((size_t)operation_width, strlen(call_as_operation(call).text));
        code_width = (int)max_size((size_t)code_width, strlen(codes[i - first]));
    }
    uintptr_t origin = snapshot_origin(trial);
    for (size_t i = first; i < sequence->count; i++) {
        struct phrase result = result_of(trial, i, origin);
        bool has_result = result.text[0] != '\0';
        fprintf(stream, "    %-*s    %-*s%s\n", operation_width,
                call_as_operation(&sequence->calls[i]).text, has_result ? code_width + 4 : 0,
                codes[i - first], result.text);
        free(codes[i - first]);
    }
}

struct patch {
    struct range bytes;
    enum patch_kind kind;
    uint32_t number;
};

static int compare_addresses(const void *a, const void *b)
{
    uintptr_t first = *(const uintptr_t *)a;
    uintptr_t second = *(const uintptr_t *)b;
    return (first > second) - (first < second);
}

/* Of the layers that hold `address`, the first. */
static const struct patch *top_layer(const struct patch *layers, size_t count, uintptr_t address)
{
    for (size_t i = 0; i < count; i++)
        if (range_holds(layers[i].bytes, address))
            return &layers[i];
    return NULL;
}

/* Lays the layers over each other, with guards in the short gaps. `patches` is twice as long. */
static size_t flatten(const struct patch *layers, size_t count, struct patch *patches)
{
    uintptr_t *edges = allocated((2 * count + 1) * sizeof *edges);
    for (size_t i = 0; i < count; i++)
        memcpy(&edges[2 * i], &layers[i].bytes, sizeof layers[i].bytes);
    qsort(edges, 2 * count, sizeof *edges, compare_addresses);
    size_t made = 0;
    for (size_t i = 1; i < 2 * count; i++) {
        const struct patch *top = top_layer(layers, count, edges[i - 1]);
        struct patch patch = top != NULL ? *top : (struct patch){.kind = PATCH_GUARD};
        patch.bytes = (struct range){edges[i - 1], edges[i]};
        struct patch *last = made > 0 ? &patches[made - 1] : NULL;
        if (edges[i - 1] == edges[i] || (top == NULL && range_length(patch.bytes) > HEADER_ROOM))
            continue;
        if (last != NULL && last->bytes.end == patch.bytes.start && last->kind == patch.kind &&
            last->number == patch.number)
            last->bytes.end = patch.bytes.end;
        else
            patches[made++] = patch;
    }
    free(edges);
    return made;
}

static void draw(struct map map, const struct patch *patches, size_t count, const char *wrong_means)
{
    const char *const meanings[] = {[PATCH_FREE] = _("freed"),
                                    [PATCH_GUARD] = _("between blocks"),
                                    [PATCH_WRONG] = wrong_means};
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++)
        bytes += range_length(patches[i].bytes);
    map.cell_bytes = map_scale(bytes, PICTURE_ROWS);
    bool used[COUNT_OF(meanings)] = {0};
    for (size_t i = 0; i < count; i++) {
        map_add(&map, patches[i].bytes, patches[i].kind, patches[i].number);
        used[patches[i].kind] |=
            patches[i].kind != PATCH_GUARD || range_length(patches[i].bytes) >= map.cell_bytes;
    }
    map_end_row(&map);
    map_print_scale(&map);
    if (used[PATCH_BLOCK])
        fputs(_("  1 is p1, 2 is p2, ..."), map.stream);
    for (size_t kind = 0; kind < COUNT_OF(meanings); kind++)
        if (used[kind] && meanings[kind] != NULL)
            fprintf(map.stream, "  %c %s", (int)kind, meanings[kind]);
    fputc('\n', map.stream);
}

void evidence_print_picture(FILE *stream, bool colored, const struct trial *trial,
                            const struct failure *failure)
{
    size_t calls = trial_returned(trial);
    /* A huge block would leave nothing else to see. */
    calls -= calls > 0 && trial->results[calls - 1].bytes >= HUGE_REQUEST;
    struct snapshot snapshot = snapshot_after(trial, calls);
    size_t lifetimes = snapshot.live_count + snapshot.dead_count;
    if (lifetimes > 0 && lifetimes <= MOST_BLOCKS) {
        struct patch layers[MOST_BLOCKS + 1] = {{failure->wrong, PATCH_WRONG, 0}};
        struct patch patches[2 * COUNT_OF(layers)];
        size_t count = range_length(failure->wrong) > 0;
        for (const struct lifetime *lifetime = snapshot.live; lifetime < snapshot.live + lifetimes;
             lifetime++)
            layers[count++] = lifetime->died == 0
                                  ? (struct patch){lifetime->bytes, PATCH_BLOCK, lifetime->block}
                                  : (struct patch){lifetime->bytes, PATCH_FREE, 0};
        fputs(calls == trial->sequence->count
                  ? _("\nThe blocks after the last call, by offset:\n")
                  : _("\nThe blocks before the last call, by offset:\n"),
              stream);
        draw((struct map){.stream = stream, .colored = colored, .origin = snapshot_origin(trial)},
             patches, flatten(layers, count, patches), failure->wrong_means.text);
    }
    snapshot_destroy(&snapshot);
}

static void print_escaped(FILE *stream, const char *text, size_t length)
{
    char *escaped = escaped_text(text, length);
    fputs(escaped, stream);
    free(escaped);
}

static void print_source(FILE *stream, const char *path, long long wanted)
{
    FILE *file = fopen(path, "re");
    char *line = NULL;
    size_t capacity = 0;
    for (long long number = 1;
         file != NULL && number <= wanted && getline(&line, &capacity, file) > 0; number++)
        if (number + 1 >= wanted) {
            fprintf(stream, "  %c %4lld | ", number == wanted ? '>' : ' ', number);
            print_escaped(stream, line, strcspn(line, "\r\n"));
            fputc('\n', stream);
        }
    free(line);
    if (file != NULL)
        fclose(file);
}

void evidence_print_stack(FILE *stream, const json_t *frames, bool is_store)
{
    size_t i = 0;
    json_t *frame = NULL;
    json_array_foreach(frames, i, frame)
    {
        const char *file = "";
        const char *function = "?";
        json_int_t line = 0;
        json_unpack(frame, "{s?s, s?s, s:I}", "file", &file, "function", &function, "line", &line);
        fprintf(stream,
                i > 0      ? _("  called from %s:%lld in %s\n")
                : is_store ? _("\nThe store is at %s:%lld in %s\n")
                           : _("\nIt was at %s:%lld in %s\n"),
                relative_path(file), line, function);
        if (i == 0)
            print_source(stream, file, line);
    }
}

/* The callers that the library lists go on into the harness, which is nothing to the student. */
void evidence_print_report(FILE *stream, const char *report, const char *program)
{
    char *harness_frame = formatted("(%s+0x", basename(program));
    bool in_harness = false;
    for (const char *line = strchrnul(report, '\n'), *end; *line != '\0'; line = end) {
        end = strchrnul(line + 1, '\n');
        size_t length = (size_t)(end - line);
        in_harness = memmem(line, length, harness_frame, strlen(harness_frame)) != NULL ||
                     (in_harness && length > 1);
        if (!in_harness && strcmp(line, "\n\n") != 0)
            fwrite(line + 1, 1, length - (*end == '\0'), stream);
    }
    free(harness_frame);
}
