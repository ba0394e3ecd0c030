/* The `interrupt` option: the last checks of a program that is ended by Ctrl-C or kill. */
#pragma once

#include <signal.h>
#include <stdbool.h>

/* From the handler of that signal. False if this is no moment for them: it will then come again. */
bool interrupt_check(int signal, const ucontext_t *context);
