/* The source file that a scope lies in. */
#pragma once

#include "runtime/report/dossier.h"
#include "symbolizer/scope.h"
#include "symbolizer/tokens.h"

enum { SOURCE_LIMIT = 16 * 1024 * 1024 };

struct source {
    enum source_state state;
    char *text;
    size_t size;
    struct span tokens;
};

/* NULL unless it is a regular file within the limit. It lasts until the next call. */
const struct source *source_of(struct scope *scope);

/* The start of a line, without its ending; 0 if it is blank or does not exist. */
string_id source_line(const struct source *source, int line);

/* The tokens as they were typed, but on one line. */
string_id source_quote(struct span span);
