/* What the steps for data races have in common. */
#pragma once

#include "compiler/emit/emit.h"
#include "protocol/races.h"

inline const char race_argument[] = "__heapguard_race_argument";

/* Marks what a function of libc does with the memory that it is given, where that is certain. */
void shared_arguments_mark(gcall *call);

/* A call that neither touches memory nor synchronises, as most of the plugin's own. */
bool is_inert(const gcall *call);

/* Takes a mark out of the code, and makes its call at the end of a block. */
void move_call_into(basic_block block, gcall *mark);
