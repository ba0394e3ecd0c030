/* For programs that the first release built. They show the library every load, with no word from
 * the compiler on whether the value is used or only copied. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/tokens.h"

/* Whether the statement reads through a pointer, and computes with, tests or prints all that it
 * reads so. In any doubt, it does not. */
bool uses_are_evident(struct scope *scope, struct span statement);
