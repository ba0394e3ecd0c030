#include "lab/judge/evidence.h"

#include "cli/complain.h"
#include "cli/results/inert.h"
#include "lab/judge/layout.h"
#include "lab/shell/map.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CALLS = 30, MOST_BLOCKS = 60, PICTURE_ROWS = 2, HEADER_ROOM = 128, FAR = 1 << 30 };

static struct phrase result_of(const struct trial *trial, size_t index, uintptr_t origin)
{
    const struct answer *answer = &trial->answers[index];
    ptrdiff_t offset = (ptrdiff_t)(answer->pointer - origin);
    if (trial->sequence->play == PLAY_THREADED || index >= trial_answered(trial))
        return (struct phrase){""};
    if (!answer->made)
        return phrase_of("is left out, as the pointer is NULL");
    if (answer->pointer == 0)
        return phrase_of("%s", call_is_request(&trial->sequence->calls[index]) ? "gives NULL" : "");
    return offset > FAR || offset < -FAR ? phrase_of("gives the address %#zx", answer->pointer)
                                         : phrase_of("gives offset %td", offset);
}

void evidence_print_calls(FILE *stream, const struct exam *exam, const struct trial *trial)
{
    const struct sequence *sequence = trial->sequence;
    if (sequence->count == 0)
        return;
    size_t first = sequence->count - min_size(sequence->count, MOST_CALLS);
    fprintf(stream, "\n%zu call%s show%s it%s%s:\n", COUNTED(sequence->count),
            sequence->count == 1 ? "s" : "",
            sequence->play == PLAY_THREADED
                ? ", if each thread makes them and frees the rest, over and over"
                : "",
            first > 0 ? ". --json has them all, and these are the last" : "");
    int order_width = 0;
    int code_width = 0;
    char *codes[MOST_CALLS];
    for (size_t i = first; i < sequence->count; i++) {
        const struct call *call = &sequence->calls[i];
        codes[i - first] = call_is_request(call)
                               ? formatted("p%u = %s", call->block, CODE(exam, trial, i))
                               : formatted("%s", CODE(exam, trial, i));
        order_width = (int)max_size((size_t)order_width, strlen(call_as_order(call).text));
        code_width = (int)max_size((size_t)code_width, strlen(codes[i - first]));
    }
    uintptr_t origin = layout_origin(trial);
    for (size_t i = first; i < sequence->count; i++) {
        struct phrase result = result_of(trial, i, origin);
        bool has_result = result.text[0] != '\0';
        fprintf(stream, "    %-*s    %-*s%s\n", order_width,
                call_as_order(&sequence->calls[i]).text, has_result ? code_width + 4 : 0,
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

/* Lays the layers over each other, with guards in the short gaps. `patches` needs twice the room.
 */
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
    const char *const meanings[] = {
        [PATCH_FREE] = "freed", [PATCH_GUARD] = "between blocks", [PATCH_WRONG] = wrong_means};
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
    fprintf(map.stream, "A character is %zu bytes.", map.cell_bytes);
    if (used[PATCH_BLOCK])
        fputs("  1 is p1, 2 is p2, ...", map.stream);
    for (size_t kind = 0; kind < COUNT_OF(meanings); kind++)
        if (used[kind] && meanings[kind] != NULL)
            fprintf(map.stream, "  %c %s", (int)kind, meanings[kind]);
    fputc('\n', map.stream);
}

void evidence_print_picture(FILE *stream, bool colored, const struct trial *trial,
                            const struct fault *fault)
{
    size_t calls = trial_answered(trial);
    /* A huge block would leave nothing else to see. */
    calls -= calls > 0 && trial->answers[calls - 1].bytes >= HUGE_REQUEST;
    struct layout layout = layout_after(trial, calls);
    size_t pieces = layout.live_count + layout.dead_count;
    if (pieces > 0 && pieces <= MOST_BLOCKS) {
        struct patch layers[MOST_BLOCKS + 1] = {{fault->wrong, PATCH_WRONG, 0}};
        struct patch patches[2 * COUNT_OF(layers)];
        size_t count = range_length(fault->wrong) > 0;
        for (const struct piece *piece = layout.live; piece < layout.live + pieces; piece++)
            layers[count++] = piece->died == 0
                                  ? (struct patch){piece->bytes, PATCH_BLOCK, piece->block}
                                  : (struct patch){piece->bytes, PATCH_FREE, 0};
        fprintf(stream, "\nThe blocks %s the last call, by offset:\n",
                calls == trial->sequence->count ? "after" : "before");
        draw((struct map){.stream = stream, .colored = colored, .origin = layout_origin(trial)},
             patches, flatten(layers, count, patches), fault->wrong_means.text);
    }
    layout_release(&layout);
}

static void print_inert(FILE *stream, const char *text, size_t length)
{
    char *inert = inert_text(text, length);
    fputs(inert, stream);
    free(inert);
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
            print_inert(stream, line, strcspn(line, "\r\n"));
            fputc('\n', stream);
        }
    free(line);
    if (file != NULL)
        fclose(file);
}

/* From the current folder, if it lies below. */
static const char *short_path(const char *path)
{
    char folder[PATH_MAX];
    size_t length = getcwd(folder, sizeof folder) != NULL ? strlen(folder) : 0;
    return length > 0 && strncmp(path, folder, length) == 0 && path[length] == '/'
               ? path + length + 1
               : path;
}

void evidence_print_stack(FILE *stream, const json_t *frames, const char *lead)
{
    size_t i = 0;
    json_t *frame = NULL;
    json_array_foreach(frames, i, frame)
    {
        const char *file = "";
        const char *function = "?";
        json_int_t line = 0;
        json_unpack(frame, "{s?s, s?s, s:I}", "file", &file, "function", &function, "line", &line);
        fprintf(stream, "%s%s %s:%lld in %s\n", i == 0 ? "\n" : "", i == 0 ? lead : "  called from",
                short_path(file), line, function);
        if (i == 0)
            print_source(stream, file, line);
    }
}

/* The callers that the library lists go on into the player, which is nothing to the student. */
void evidence_print_report(FILE *stream, const char *report, const char *program)
{
    char *players_frame = formatted("(%s+0x", basename(program));
    bool in_player = false;
    for (const char *line = strchrnul(report, '\n'), *end; *line != '\0'; line = end) {
        end = strchrnul(line + 1, '\n');
        size_t length = (size_t)(end - line);
        in_player = memmem(line, length, players_frame, strlen(players_frame)) != NULL ||
                    (in_player && length > 1);
        if (!in_player && strcmp(line, "\n\n") != 0)
            fwrite(line + 1, 1, length - (*end == '\0'), stream);
    }
    free(players_frame);
}
