/* Scripts that are named like the compilers on PATH, and run them through `heapguard cc`. */
#pragma once

/* In `heapguard build`: makes them, and puts them first on PATH. They outlast the build, since
 * CMake and configure remember a compiler by its whole path. Gives up if there is no compiler, or
 * nowhere to put them. */
void shims_enter(void);

/* In `heapguard cc`: takes them off PATH, so that none is run twice. Gives the compiler whose shim
 * started this process, or NULL. */
const char *shims_leave(void);
