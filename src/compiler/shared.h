/* What the steps for data races have in common. */
#pragma once

#include "compiler/emit.h"
#include "protocol/races.h"

inline const char race_argument[] = "__heapguard_race_argument";

/* Marks what a function of libc does with the memory that it is given, where that is certain. */
void shared_arguments_mark(gcall *call);

/* A call that neither touches memory nor synchronises, as most of the plugin's own. */
bool is_inert(const gcall *call);

/* After a statement, on the way that it goes if it does not throw. Nowhere if there is none. */
void put_after(code &added, gimple *statement);

/* Takes a mark out of the code, and makes its call at the end of a block. */
void move_call_into(basic_block block, gcall *mark);

/* Declares a variable of a library. */
tree library_variable(const char *name, tree type, bool is_thread_local);
