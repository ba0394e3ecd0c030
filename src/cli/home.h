/* Where this copy of heapguard lives: found from the command's own path, so it may be moved. */
#pragma once

#include <stdint.h>

#define LIBRARY_FILE "libheapguard.so." HEAPGUARD_ABI

/* The folder that holds bin, lib and include. Gives up if the library is not there. */
const char *home_folder(void);

/* Its lib folder, by a path that has none of `awkward` in it. The loader's lists have no escapes,
 * so if need be that is a symbolic link in a private folder under /tmp. */
const char *home_libraries(const char *awkward);

/* That folder, which only this user can write, in a string from malloc; NULL if there is none. */
char *home_private_folder(void);

/* ~/.cache/heapguard, in a string from malloc; NULL unless it is this user's, and can hold
 * programs. */
char *home_cache_folder(void);

/* Turns any text into a number that can name a file there. */
uint64_t home_hash(const char *string);
