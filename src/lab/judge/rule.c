#include "lab/judge/rule.h"

const struct rule_words rule_words[RULE_COUNT] = {
    [RULE_SURVIVES] = {"survives", N_("no call crashes or hangs, and freeing NULL does nothing")},
    [RULE_ALIGNED] = {"aligned", N_("every pointer is aligned")},
    [RULE_INSIDE] = {"inside", N_("blocks lie in the allocator's own memory")},
    [RULE_APART] = {"apart", N_("live blocks do not overlap")},
    [RULE_KEEPS_DATA] = {"keeps-data", N_("a live block keeps its contents")},
    [RULE_ZEROES] = {"zeroes", N_("calloc gives zeros")},
    [RULE_REFUSES] = {"refuses", N_("a request that cannot be met gives NULL")},
    [RULE_RECLAIMS] = {"reclaims", N_("freed memory is used again")},
    [RULE_POLICY] = {"policy", N_("each fit policy picks the hole that its name says")},
    [RULE_MAP] = {"map", N_("mem_show agrees with what is live and free")},
    [RULE_THREADS] = {"threads", N_("all this holds when several threads call at once")},
};

const char *rule_exemption(enum rule_id rule, const struct judge *judge)
{
    const struct api *api = &judge->api;
    if (rule == RULE_ZEROES && !api->zeroes)
        return _("there is no calloc");
    if (rule == RULE_MAP && !api->shows)
        return _("there is no mem_show");
    if (rule == RULE_POLICY && api->policies == 0)
        return _("there is no mem_set_fit_handler with a policy to give it");
    if (rule == RULE_POLICY && judge->profile.hole_unit == 0 && judge->profile.largest > 0)
        return _("the judge cannot tell how large this allocator's holes are");
    return NULL;
}

struct failure *assessment_fail(struct assessment *assessment, enum rule_id rule, size_t index,
                                const char *format, ...)
{
    static struct failure spare;
    if (!assessment_is_open(assessment, rule))
        return &spare;
    assessment->broken |= RULE_BIT(rule);
    struct failure *failure = &assessment->failures[rule];
    *failure = (struct failure){.calls = index + 1};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure->message, sizeof failure->message, format, arguments);
    va_end(arguments);
    return failure;
}
