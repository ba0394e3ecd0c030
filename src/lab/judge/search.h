/* Tries sequences, and keeps the smallest case that it finds of each broken rule. */
#pragma once

#include "lab/judge/violation.h"

struct search {
    struct judge *judge;
    unsigned wanted, tested, broken;
    struct violation violations[RULE_COUNT];
    size_t sequences;
    /* The rest is private. */
    unsigned attempts[RULE_COUNT];
    double shrinking_seconds, deadline;
};

/* Given `judge` and `wanted`, with the rest zero. */
void search_workloads(struct search *search);
void search_script(struct search *search, const struct sequence *script);
