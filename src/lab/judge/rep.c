#include "lab/judge/rep.h"

#include "cli/complain.h"

#include <ctype.h>
#include <fnmatch.h>
#include <search.h>
#include <stdlib.h>

enum { REQUEST_COUNT_AT = 2 };

static const struct form header_form = {VERB_NONE, 1, 1, "NUMBER", NULL, NULL};
static const struct form forms[] = {
    {VERB_ALLOCATE, 2, 2, "a ID SIZE", NULL, NULL},
    {VERB_RESIZE, 2, 2, "r ID SIZE", NULL, NULL},
    {VERB_FREE, 1, 1, "f ID", NULL, NULL},
};

struct named_block {
    size_t id;
    uint32_t block; /* 0 while it is not live */
};

static int compare_ids(const void *a, const void *b)
{
    const struct named_block *first = a;
    const struct named_block *second = b;
    return (first->id > second->id) - (first->id < second->id);
}

static uint32_t *block_of(struct rep *trace, size_t id)
{
    struct named_block *fresh = allocated(sizeof *fresh);
    fresh->id = id;
    struct named_block **found = tsearch(fresh, &trace->blocks, compare_ids);
    if (found == NULL)
        give_up(EXIT_FAILURE, "there is no memory for the trace");
    if (*found != fresh)
        free(fresh);
    return &(*found)->block;
}

bool rep_begins_with(const char *line)
{
    char buffer[KIB];
    struct text ignored = TEXT_OVER(buffer);
    struct order order = {0};
    return isdigit((unsigned char)line[0]) ||
           (line[0] == 'a' && order_parse_arguments(line + 1, &forms[0], &order, &ignored));
}

static bool add_to_header(struct rep *trace, const char *line, struct text *error)
{
    struct order order = {0};
    if (trace->requests > 0 || trace->header_count == REP_HEADER_NUMBERS) {
        text_add(error, "a trace has four numbers before its requests, and no others");
        return false;
    }
    bool good = order_parse_arguments(line, &header_form, &order, error);
    trace->header[trace->header_count++] = order.arguments[0];
    return good;
}

static bool add_request(struct rep *trace, const struct order *order, struct sequence *sequence,
                        struct text *error)
{
    uint32_t *block = block_of(trace, order->arguments[0]);
    if (order->verb == VERB_FREE && *block == 0) {
        text_format(error, "no live block has the ID %zu", order->arguments[0]);
        return false;
    }
    if (order->verb == VERB_FREE) {
        sequence_free(sequence, *block);
        trace->last_freed = *block;
        *block = 0;
    } else if (order->verb == VERB_ALLOCATE || *block == 0) {
        *block = sequence_allocate(sequence, order->arguments[1]);
    } else {
        sequence_add(sequence, (struct call){CALL_RESIZE, *block, .size = order->arguments[1]});
    }
    return true;
}

bool rep_add_line(struct rep *trace, const char *line, struct sequence *sequence,
                  struct text *error)
{
    if (isdigit((unsigned char)line[0]))
        return add_to_header(trace, line, error);
    trace->requests++;
    /* In the shell's language, only a second f of a block frees NULL. */
    if (fnmatch("f*([[:blank:]])-1?([[:blank:]#]*)", line, FNM_EXTMATCH) == 0) {
        if (trace->last_freed != 0)
            sequence_free(sequence, trace->last_freed);
        return true;
    }
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        struct order order = {.verb = form->verb};
        if ((int)form->verb == line[0] && !isalpha((unsigned char)line[1]))
            return order_parse_arguments(line + 1, form, &order, error) &&
                   add_request(trace, &order, sequence, error);
    }
    text_add(error, "a request of a trace is \"a ID SIZE\", \"r ID SIZE\" or \"f ID\"");
    return false;
}

bool rep_is_cut_short(const struct rep *trace)
{
    return trace->requests < trace->header[REQUEST_COUNT_AT];
}

void rep_release(struct rep *trace)
{
    tdestroy(trace->blocks, free);
}
