/* Code that reads the shadow. */
#pragma once

#include "arch/shadow_layout.h"
#include "compiler/emit/emit.h"
#include "compiler/emit/places.h"

enum { WORD = 1 << SHADOW_SCALE };

/* Adds a test before the statement, and gives the block that is reached when the marks of a place
 * at `address` do not vouch for it. For a copy, those of its source count too. */
basic_block test_marks(code &test, gimple *statement, tree address, place bytes,
                       tree source_address = NULL_TREE, const place &source = {});
