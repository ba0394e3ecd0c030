#include "lab/judge/written.h"

#include "lab/judge/rep.h"

enum { MESSAGE_BYTES = 512 };

/* The judge adds calls of its own to some sequences. */
enum { MOST_CALLS = SHEET_CALLS / 2 };

static bool add_order(struct sequence *sequence, const struct order *order, struct text *error)
{
    struct call call;
    if (order->verb == VERB_WRITE) {
        text_add(error, "w damages memory on purpose, which no allocator can be judged on");
        return false;
    }
    if (!call_of_order(order, &call))
        return true;
    if ((call.kind == CALL_FREE || call.kind == CALL_RESIZE) &&
        call.block - 1 >= sequence->blocks) {
        text_format(error, "there is no block %zu: blocks count from 1, and \"a\" has made %u",
                    order->arguments[0], sequence->blocks);
        return false;
    }
    sequence_add(sequence, call);
    return true;
}

struct sequence written_calls(struct script *script)
{
    enum { UNKNOWN, SHELL, TRACE } language = UNKNOWN;
    struct sequence sequence = {0};
    struct rep trace = {0};
    struct order order = {0};
    while (order.verb != VERB_QUIT && script_next_line(script)) {
        const char *line = script->lines.line;
        char buffer[MESSAGE_BYTES];
        struct text error = TEXT_OVER(buffer);
        if (order_is_blank(line))
            continue;
        if (sequence.count == MOST_CALLS) {
            text_format(&error, "a script may have at most %d calls", MOST_CALLS);
            script_refuse(script, buffer);
            break;
        }
        if (language == UNKNOWN)
            language = rep_begins_with(line) ? TRACE : SHELL;
        if (language == TRACE
                ? !rep_add_line(&trace, line, &sequence, &error)
                : !order_parse(line, &order, &error) || !add_order(&sequence, &order, &error))
            script_refuse(script, buffer);
    }
    if (script->mistakes == 0 && rep_is_cut_short(&trace))
        script_remark(script,
                      "the trace ends here, with fewer requests than its third number says");
    rep_release(&trace);
    return sequence;
}
