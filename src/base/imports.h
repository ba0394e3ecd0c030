/* A student may well call a function of their own clone, close or qsort. The loader then gives
 * that function to every library that asks for libc's, ours included. */
#pragma once

/* Points our calls back at libc. Call it first thing. It cannot help a static link. */
void imports_restore(void);
