/* Comes before libstdc++'s header of this name in `heapguard c++`. It turns on the library's own
 * checks in unoptimised code, as gcc 15 does. A -D flag would clash with a program's own #define.
 */
#if !defined __OPTIMIZE__ && !defined _GLIBCXX_ASSERTIONS && !defined _GLIBCXX_NO_ASSERTIONS &&    \
    !defined _GLIBCXX_CXX_CONFIG_H
#define _GLIBCXX_ASSERTIONS 1
#endif
#include_next <bits/c++config.h>
