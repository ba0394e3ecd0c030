/* A broken rule, as the student is shown it and as JSON. */
#pragma once

#include "lab/judge/rule.h"

struct violation {
    enum rule_id rule;
    struct sequence calls;
    char *message;
    const char *hint;
    char *evidence[2]; /* the calls, their picture and the line: without colour, and with it */
    json_t *stack;     /* the allocator's own frames, or NULL */
    json_t *cause;     /* the finding of `heapguard cc` that stopped it, or NULL */
};

/* Takes over `calls`, and runs them again to see how they go. */
struct violation violation_make(struct judge *judge, enum rule_id rule, struct sequence calls,
                                const struct failure *failure);
void violation_destroy(struct violation *violation);

bool violation_is_unset_read(const struct violation *violation);

/* From malloc. */
char *violation_text(const struct violation *violation, bool colored);

/* An array: the allocator-fault, and then its cause if that is more than a crash. */
json_t *violation_json(const struct violation *violation);
