/* What a student is told of one run. */
#pragma once

#include "cli/capture/findings.h"

enum { REASON_BYTES = 512, FEEDBACK_BYTES = 32768 };

struct feedback {
    struct text reason; /* the first thing that was wrong, if any */
    struct text text;   /* all of them; or notes on a pass */
};

/* Each starts a paragraph. The first that fails the run gives the reason. */
void feedback_fail(struct feedback *feedback, const char *format, ...) PRINTF_LIKE(2, 3);
void feedback_note(struct feedback *feedback, const char *format, ...) PRINTF_LIKE(2, 3);

/* As many reports as fit. An error among them fails the run. */
void feedback_add_findings(struct feedback *feedback, const struct findings *findings);

/* The first lines that another program printed, indented. */
void feedback_quote(struct feedback *feedback, const char *bytes, size_t count);

void feedback_add_end_of_stderr(struct feedback *feedback, struct text err);
