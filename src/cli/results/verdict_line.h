/* Reads the JSON line that ends each run of `grade` and each rule of `judge`. */
#pragma once

#include "cli/capture/findings.h"

/* For a score, which so comes out as 2.5, and as 0.3 for the sum of 0.1 and 0.2. */
#define SCORE_FORMAT "%.12g"
#define SCORE_JSON_FLAGS JSON_REAL_PRECISION(12)

struct score {
    double got, most;
};

bool line_is_verdict(const json_t *line);
bool verdict_is(const json_t *verdict, const char *word);

/* One with no score, from `judge` or an older `grade`, is worth a point. */
struct score verdict_score(const json_t *verdict);
void score_add(struct score *sum, struct score score);
json_t *score_json(double points); /* an integer if it can be */

/* The length of the first line of `output` if that only repeats the verdict's reason, or else 0. */
size_t verdict_reason_line(const json_t *verdict, const char *output);

/* A copy with what a student may see. */
json_t *verdict_for_student(json_t *verdict);
