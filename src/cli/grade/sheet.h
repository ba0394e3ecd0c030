/* The marks as they come: on stdout, and for the files of results. */
#pragma once

#include "cli/grade/verdict.h"

struct sheet {
    size_t runs, passed;
    size_t started, rebuilt; /* runs that were checked, and those of them that were rebuilt */
    size_t uncompared;       /* tests with no expected output */
    char *refusal;           /* the reason of the first run that was not checked, or NULL */
};

/* `checked` is NULL if there was no run. */
void sheet_enter(struct sheet *sheet, const char *name, const struct run_verdict *verdict,
                 const struct checked *checked, bool rebuilt);

void sheet_summarize(const struct sheet *sheet);
