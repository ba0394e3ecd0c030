/* Lets gcc take a command line that was written for clang. */
#pragma once

#include "cli/cc/words.h"

/* Whether the line asks for something that is no machine code, such as LLVM's own. */
bool clang_flags_need_clang(const struct words *arguments);

/* Takes out the flags about warnings, and those of clang's that change nothing in what the program
 * does. Any other stays, so that gcc refuses it if it does not know it. */
struct words clang_flags_for_gcc(const struct words *arguments);
