/* Code that reads the shadow. */
#pragma once

#include "arch/shadow_layout.h"
#include "compiler/emit.h"
#include "compiler/places.h"

enum { WORD = 1 << SHADOW_SCALE };

tree offset_by(code &test, tree address, HOST_WIDE_INT offset);

/* Whether the statement is one that read_marks has made. */
bool reads_a_mark(gimple *statement);

/* All the marks of a place that starts at `address`, joined by |. */
tree read_marks(code &test, tree address, const place &bytes);
