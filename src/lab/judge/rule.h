/* The rules, and what it looks like when one is broken. */
#pragma once

#include "lab/judge/build.h"
#include "lab/judge/profile.h"

enum rule_id {
    RULE_SURVIVES,
    RULE_ALIGNED,
    RULE_INSIDE,
    RULE_APART,
    RULE_KEEPS_DATA,
    RULE_ZEROES,
    RULE_REFUSES,
    RULE_RECLAIMS,
    RULE_POLICY,
    RULE_MAP,
    RULE_THREADS,
    RULE_COUNT,
};

/* Sets of rules have a bit for each. */
#define RULE_BIT(rule) (1U << (rule))

extern const struct rule_words {
    const char *name, *promise;
} rule_words[RULE_COUNT];

/* One run of the judge: what was asked of it, and the allocator under test. */
struct judge {
    struct sources sources;
    const char *script_name; /* NULL without --script */
    struct sequence script;
    unsigned skipped; /* rules */
    size_t alignment;
    uint64_t seed;
    bool colored;

    struct executor executor;
    struct api api;
    struct profile profile;
};

/* NULL if the rule applies to this allocator, and otherwise why not. */
const char *rule_exemption(enum rule_id rule, const struct judge *judge);

struct failure {
    size_t calls; /* how many of the sequence it takes */
    char message[KIB];
    const char *hint;   /* may be NULL */
    struct range wrong; /* bytes to mark in the picture */
    struct phrase wrong_means;
    bool has_stack; /* it crashed, hung or exited, or else it stored at `watched` */
    uintptr_t watched;
};

/* How one sequence fared. */
struct assessment {
    unsigned wanted, broken;
    unsigned tested; /* the rules that it got far enough to try */
    struct failure failures[RULE_COUNT];
};

/* Notes a rule's first failure, in the call at `index`, and returns it to be completed. For a later
 * one, or an unwanted rule, that is a spare. */
struct failure *assessment_fail(struct assessment *assessment, enum rule_id rule, size_t index,
                                const char *format, ...) PRINTF_LIKE(4, 5);

INLINE bool assessment_is_open(const struct assessment *assessment, enum rule_id rule)
{
    return (assessment->wanted & ~assessment->broken & RULE_BIT(rule)) != 0;
}

/* For a "%s". */
#define CODE(judge, trial, index) call_as_code((trial)->sequence, index, &(judge)->api).text
