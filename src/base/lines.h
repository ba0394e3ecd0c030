/* Reads lines that people typed, however their editor saved them: UTF-8 or UTF-16, with or
 * without a byte-order mark, ending in LF, CRLF or CR. Never allocates, and never waits for more
 * than the line, so it serves a terminal too. */
#pragma once

#include "base/decode.h"

enum { LINE_LIMIT = 4096 };

enum line_status {
    LINE_READ,
    LINE_END,
    LINE_TOO_LONG, /* over LINE_LIMIT bytes; the next call goes on after it */
    LINE_NOT_TEXT, /* holds a NUL or broken UTF-16; the next call goes on after it */
    LINE_FAILED,   /* errno says why */
};

struct lines {
    int descriptor;
    size_t number; /* of the line last returned, from 1 */
    char line[LINE_LIMIT + 1];
    /* The rest is private. */
    struct encoding encoding;
    bool after_return; /* a line feed that comes next ends no line */
    bool skipping;     /* the rest of a refused line is still to come */
    bool ended, failed;
    size_t taken, filled;
    char buffer[LINE_LIMIT];
};

void lines_start(struct lines *lines, int descriptor);

/* Leaves the next line in `line`, without its ending or the white space around it. */
enum line_status lines_next(struct lines *lines);

/* Why a line was refused, for an error message. */
const char *lines_problem(enum line_status status);
