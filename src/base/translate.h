/* Every message for people is a whole sentence, and goes through one of these:
 *
 *     _("the block is too small")                     translates it
 *     ngettext("%zu block", "%zu blocks", count)      picks the plural too
 *     N_("heap overflow")                             marks one in a table, for a later _()
 *
 * Names, numbers and code go in through conversions; words never do. Until translate_start, and so
 * in the student's process, they give English and allocate nothing. After it, they are for one
 * thread only. */
#pragma once

#include "base/language.h"

#define _(message) translate(message)
#define ngettext(one, many, count) translate_plural(one, many, count)
#define N_(message) message

const char *translate(const char *message) __attribute__((format_arg(1)));
const char *translate_plural(const char *one, const char *many, unsigned long count)
    __attribute__((format_arg(1), format_arg(2)));

/* `way_home` leads from the program's folder to the one that holds bin and share. No file is read
 * until the first message. */
void translate_start(const char *way_home, struct language_code language);
