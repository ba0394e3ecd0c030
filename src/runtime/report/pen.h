/* Writes a report's lines: colour, wrapping, source lines and chains of calls. */
#pragma once

#include "runtime/report/story.h"

struct pen {
    struct text *text;
    bool color;
};

enum ink { INK_PLAIN, INK_STRONG, INK_FAINT, INK_ERROR, INK_WARNING, INK_HINT };

void pen_ink(struct pen pen, enum ink ink);
void pen_add(struct pen pen, enum ink ink, const char *string);

/* Ends the line that `string` goes on, breaking it at spaces and indenting what follows. */
void pen_wrap(struct pen pen, size_t column, size_t indent, const char *string);

/* "names.c:9 in copy_name" for the trail's lead, and the end of the line. */
void pen_lead(struct pen pen, const struct trail *trail);

/* The lead's source line: alone, or marked between its neighbours. */
void pen_excerpt(struct pen pen, const struct trail *trail, bool with_neighbours);

/* Who called the lead, in at most `limit` lines. Repeats and system frames are folded. */
void pen_callers(struct pen pen, const struct trail *trail, size_t limit);
