/* Gets a plugin that fits a gcc, which only one that was built for that very gcc does. If the
 * installed one does not, another is built from the installed source, in the user's cache. */
#pragma once

#include "cli/cc/compiler.h"

/* For a gcc of OLDEST_FULL_GCC or later: sets its `plugin` and gives NULL, or else gives sentences
 * that say why there is none and how to get it. Many processes may call it at once. */
const char *plugin_provide(struct compiler *gcc);
