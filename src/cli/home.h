/* Where this copy of heapguard lives: found from the command's own path, so it may be moved. */
#pragma once

#define LIBRARY_FILE "libheapguard.so." HEAPGUARD_ABI

/* The folder that holds bin, lib and include. Gives up if the library is not there. */
const char *home_folder(void);

/* Its lib folder, by a path that has none of `awkward` in it. The loader's lists have no escapes,
 * so if need be that is a symbolic link in a private folder under /tmp. */
const char *home_libraries(const char *awkward);
