/* Every message for people is a whole sentence, and goes through one of these:
 *
 *     _("the block is too small")                     translates it
 *     ngettext("%zu block", "%zu blocks", count)      picks the plural too
 *     N_("heap overflow")                             marks one in a table, for a later _()
 *
 * Names, numbers and code go in through conversions; words never do. gettext may allocate, so only
 * N_ is for the student's process. */
#pragma once

#include <libintl.h>

#define _(message) gettext(message)
#define N_(message) message

/* For code that runs in the student's process too: _() after translate_start, and else nothing. */
const char *translate(const char *message) __attribute__((format_arg(1)));

/* First in main. `way_home` leads from the program's folder to the one that holds bin and share. */
void translate_start(const char *way_home);
