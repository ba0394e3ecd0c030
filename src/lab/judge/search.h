/* Tries sequences, and keeps the smallest case that it finds of each broken rule. */
#pragma once

#include "lab/judge/charge.h"

struct search {
    struct exam *exam;
    unsigned wanted, tested, broken;
    struct charge charges[RULE_COUNT];
    size_t sequences;
    /* The rest is private. */
    unsigned attempts[RULE_COUNT];
    double shrinking_seconds, deadline;
};

/* Given `exam` and `wanted`, with the rest zero. */
void search_drills(struct search *search, uint64_t seed);
void search_script(struct search *search, const struct sequence *script);
