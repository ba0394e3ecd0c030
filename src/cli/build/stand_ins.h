/* Scripts that are named like the compilers on PATH, and run them through `heapguard cc`. */
#pragma once

/* Makes them and returns their folder. It outlasts the build, since CMake and configure remember a
 * compiler by its whole path. Gives up if there is no compiler, or nowhere to put them. */
char *stand_ins_make(void);
