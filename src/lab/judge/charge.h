/* A broken rule, as the student is shown it and as JSON. */
#pragma once

#include "lab/judge/rule.h"

struct charge {
    enum rule_id rule;
    struct sequence calls;
    char *message;
    const char *hint;
    char *evidence[2]; /* the calls, their picture and the line: without colour, and with it */
    json_t *stack;     /* the allocator's own frames, or NULL */
    json_t *cause;     /* the finding of `heapguard cc` that stopped it, or NULL */
};

/* Takes over `calls`, and runs them again to see how they go. */
struct charge charge_make(struct exam *exam, enum rule_id rule, struct sequence calls,
                          const struct fault *fault);
void charge_release(struct charge *charge);

bool charge_is_unset_read(const struct charge *charge);

/* From malloc. */
char *charge_text(const struct charge *charge, bool colored);

/* An array: the allocator-fault, and then its cause if that is more than a crash. */
json_t *charge_json(const struct charge *charge);
