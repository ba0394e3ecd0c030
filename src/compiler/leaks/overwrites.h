/* For holders.cc: what copies of structs and calls of the C library do to pointers in memory. */
#pragma once

#include "compiler/gcc.h"

/* Memory that can hold pointers. A local counts only if its end will be seen. */
bool is_holding_memory(tree operand);

/* The variable or member that an argument is the address of, or NULL_TREE. */
tree object_at(tree argument);

/* The statement writes these bytes. `holder` and `callee` are for its site. */
void note_bytes(gimple *statement, tree address, tree size, tree holder, const char *callee);

/* Gives a pointer to the function of that name, just before the statement. */
void note_value(gimple *statement, const char *name, tree value);

bool is_in_library(tree callee);
void note_library_call(gcall *call, const char *name);
