/* A stack for our handlers, so that a thread which has used up its own can still be told so. */
#pragma once

void signal_stack_give(void);
void signal_stack_take_back(void);
