/* Keeps our handler on the signals of a crash, behind whatever the program believes is there. */
#pragma once

#include "base/compiler.h"

void signals_start(void);

/* So that a thread which has used up its stack can still be told so. */
void signals_give_stack(void);
void signals_take_stack_back(void);
