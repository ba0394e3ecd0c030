/* Judges one run. Both functions give its JSON lines: the findings, and then the verdict. */
#pragma once

#include "cli/grade/completeness.h"
#include "cli/grade/tests.h"

enum { ALL_POINTS = 100 };

/* May add a finding, for a bad end that the library could not report. A right answer loses
 * `memory_share` per cent of its points for an error. */
json_t *verdict_reach(const struct test *test, struct capture *capture,
                      const struct completeness *completeness, unsigned memory_share);

/* For a test that could not be run. That gives nothing away, so it is never hidden. */
json_t *verdict_without_run(const struct test *test, const char *verdict, const char *reason,
                            const char *details);
