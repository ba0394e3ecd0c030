/* Temporary folders, and whole trees of files. */
#pragma once

#include "base/compiler.h"

/* A new one under TMPDIR, as an absolute path from malloc. Gives up if it cannot be made. */
char *folder_make_temporary(void);

/* Removes all that it can, whatever the modes, and follows no link. */
void folder_remove(const char *path);

/* Makes `to`, writable and with no link in it, so that nothing done there reaches the original.
 * Returns NULL, or a sentence from malloc on why it could not. */
char *folder_copy(const char *from, const char *to);

/* Whether a file starts as no text does: a program or an object file, of any system. */
bool file_is_binary(const char *path);
