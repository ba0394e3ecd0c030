#include "lab/judge/script_calls.h"

#include <ctype.h>
#include <fnmatch.h>
#include <search.h>
#include <stdlib.h>

enum { MESSAGE_BYTES = 512, REP_HEADER_NUMBERS = 4, REQUEST_COUNT_AT = 2 };

/* The judge adds calls of its own to some sequences. */
enum { MOST_CALLS = SHARED_CALLS / 2 };

/* A .rep trace of the CS:APP lab: four numbers, which may be missing, and then a request a line.
 * An ID is any number, and may be used again once its block has been freed. */
struct rep {
    size_t header[REP_HEADER_NUMBERS], header_count;
    size_t requests;
    void *blocks; /* a search tree, by ID */
    uint32_t last_freed;
};

static const struct form header_form = {VERB_NONE, 1, 1, N_("NUMBER"), NULL, NULL};
static const struct form forms[] = {
    {VERB_ALLOCATE, 2, 2, N_("a ID SIZE"), NULL, NULL},
    {VERB_RESIZE, 2, 2, N_("r ID SIZE"), NULL, NULL},
    {VERB_FREE, 1, 1, N_("f ID"), NULL, NULL},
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
        give_up(EXIT_FAILURE, _("there is no memory for the trace"));
    if (*found != fresh)
        free(fresh);
    return &(*found)->block;
}

static bool rep_begins_with(const char *line)
{
    char buffer[KIB];
    struct text ignored = TEXT_OVER(buffer);
    struct operation operation = {0};
    return isdigit((unsigned char)line[0]) ||
           (line[0] == 'a' && operation_parse_arguments(line + 1, &forms[0], &operation, &ignored));
}

static bool add_to_header(struct rep *trace, const char *line, struct text *error)
{
    struct operation operation = {0};
    if (trace->requests > 0 || trace->header_count == REP_HEADER_NUMBERS) {
        text_add(error, _("a trace has four numbers before its requests, and no others"));
        return false;
    }
    bool good = operation_parse_arguments(line, &header_form, &operation, error);
    trace->header[trace->header_count++] = operation.arguments[0];
    return good;
}

static bool add_request(struct rep *trace, const struct operation *operation,
                        struct sequence *sequence, struct text *error)
{
    uint32_t *block = block_of(trace, operation->arguments[0]);
    if (operation->verb == VERB_FREE && *block == 0) {
        text_format(error, _("no live block has the ID %zu"), operation->arguments[0]);
        return false;
    }
    if (operation->verb == VERB_FREE) {
        sequence_add_free(sequence, *block);
        trace->last_freed = *block;
        *block = 0;
    } else if (operation->verb == VERB_ALLOCATE || *block == 0) {
        *block = sequence_add_allocate(sequence, operation->arguments[1]);
    } else {
        sequence_add(sequence, (struct call){CALL_RESIZE, *block, .size = operation->arguments[1]});
    }
    return true;
}

static bool rep_add_line(struct rep *trace, const char *line, struct sequence *sequence,
                         struct text *error)
{
    if (isdigit((unsigned char)line[0]))
        return add_to_header(trace, line, error);
    trace->requests++;
    /* In the shell's language, only a second f of a block frees NULL. */
    if (fnmatch("f*([[:blank:]])-1?([[:blank:]#]*)", line, FNM_EXTMATCH) == 0) {
        if (trace->last_freed != 0)
            sequence_add_free(sequence, trace->last_freed);
        return true;
    }
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        struct operation operation = {.verb = form->verb};
        if ((int)form->verb == line[0] && !isalpha((unsigned char)line[1]))
            return operation_parse_arguments(line + 1, form, &operation, error) &&
                   add_request(trace, &operation, sequence, error);
    }
    text_add(error, _("a request of a trace is \"a ID SIZE\", \"r ID SIZE\" or \"f ID\""));
    return false;
}

static bool add_operation(struct sequence *sequence, const struct operation *operation,
                          struct text *error)
{
    struct call call;
    if (operation->verb == VERB_WRITE) {
        text_add(error, _("w damages memory on purpose, which no allocator can be judged on"));
        return false;
    }
    if (!call_of_operation(operation, &call))
        return true;
    if ((call.kind == CALL_FREE || call.kind == CALL_RESIZE) &&
        call.block - 1 >= sequence->blocks) {
        text_format(error, _("there is no block %zu: blocks count from 1, and \"a\" has made %u"),
                    operation->arguments[0], sequence->blocks);
        return false;
    }
    sequence_add(sequence, call);
    return true;
}

struct sequence script_calls(struct script *script)
{
    enum { UNKNOWN, SHELL, TRACE } language = UNKNOWN;
    struct sequence sequence = {0};
    struct rep trace = {0};
    struct operation operation = {0};
    while (operation.verb != VERB_QUIT && script_next_line(script)) {
        const char *line = script->lines.line;
        char buffer[MESSAGE_BYTES];
        struct text error = TEXT_OVER(buffer);
        if (operation_is_blank(line))
            continue;
        if (sequence.count == MOST_CALLS) {
            script_refuse(script,
                          ngettext("a script may have at most %d call",
                                   "a script may have at most %d calls", MOST_CALLS),
                          MOST_CALLS);
            break;
        }
        if (language == UNKNOWN)
            language = rep_begins_with(line) ? TRACE : SHELL;
        if (language == TRACE ? !rep_add_line(&trace, line, &sequence, &error)
                              : !operation_parse(line, &operation, &error) ||
                                    !add_operation(&sequence, &operation, &error))
            script_refuse(script, "%s", buffer);
    }
    if (script->mistakes == 0 && trace.requests < trace.header[REQUEST_COUNT_AT])
        script_remark(script,
                      _("the trace ends here, with fewer requests than its third number says"));
    tdestroy(trace.blocks, free);
    return sequence;
}
