#include "lab/judge/rule.h"

const struct rule_words rule_words[RULE_COUNT] = {
    [RULE_SURVIVES] = {"survives", "no call crashes or hangs, and freeing NULL does nothing"},
    [RULE_ALIGNED] = {"aligned", "every pointer is aligned"},
    [RULE_INSIDE] = {"inside", "blocks lie in the allocator's own memory"},
    [RULE_APART] = {"apart", "live blocks do not overlap"},
    [RULE_KEEPS_DATA] = {"keeps-data", "a live block keeps its contents"},
    [RULE_ZEROES] = {"zeroes", "calloc gives zeros"},
    [RULE_REFUSES] = {"refuses", "a request that cannot be met gives NULL"},
    [RULE_RECLAIMS] = {"reclaims", "freed memory is used again"},
    [RULE_POLICY] = {"policy", "each fit policy picks the hole that its name says"},
    [RULE_MAP] = {"map", "mem_show agrees with what is live and free"},
    [RULE_THREADS] = {"threads", "all this holds when several threads call at once"},
};

const char *rule_exemption(enum rule_id rule, const struct exam *exam)
{
    const struct allocator *allocator = &exam->allocator;
    if (rule == RULE_ZEROES && !allocator->zeroes)
        return "there is no calloc";
    if (rule == RULE_MAP && !allocator->shows)
        return "there is no mem_show";
    if (rule == RULE_POLICY && allocator->policies == 0)
        return "there is no mem_set_fit_handler with a policy to give it";
    if (rule == RULE_POLICY && exam->profile.hole_unit == 0 && exam->profile.largest > 0)
        return "the judge cannot tell how large this allocator's holes are";
    return NULL;
}

struct fault *marks_blame(struct marks *marks, enum rule_id rule, size_t index, const char *format,
                          ...)
{
    static struct fault spare;
    if (!marks_are_open(marks, rule))
        return &spare;
    marks->broken |= RULE_BIT(rule);
    struct fault *fault = &marks->faults[rule];
    *fault = (struct fault){.calls = index + 1};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
    return fault;
}
