/* For programs built without the plugin, as by clang or by the first release. They show the library
 * every load, with no word from the compiler on whether the value is used or only copied. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/tokens.h"

/* Whether the statement reads through a pointer, and uses all that it reads so: computes with it,
 * tests, prints or returns it, or stores it in a volatile. In any doubt, it does not. */
bool uses_are_evident(struct scope *scope, struct token_range statement);
