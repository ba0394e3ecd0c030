/* A file of operations, or a person typing them. */
#pragma once

#include "base/lines.h"
#include "lab/shell/operation.h"

struct script {
    const char *name;
    struct lines lines;
    bool typed;      /* from a terminal, so there is a prompt and any number of mistakes */
    size_t mistakes; /* lines that were refused */
};

/* NULL or "-" is standard input. Gives up on a file that cannot be opened. */
void script_open(struct script *script, const char *path);
void script_close(struct script *script);

/* The next good operation. Bad lines get a message and are passed over. False at the end, at `q`,
 * or if the file is hopeless. */
bool script_next(struct script *script, struct operation *operation);

/* The same, but it leaves the next line in `lines` without reading it as an operation. */
bool script_next_line(struct script *script);

/* Prints "NAME:LINE: message" on stderr, for the line last read. The second counts a mistake. */
void script_remark(const struct script *script, const char *message);
void script_refuse(struct script *script, const char *format, ...) PRINTF_LIKE(2, 3);
