/* Tells why the process is dying. */
#pragma once

#include <signal.h>
#include <stdbool.h>

void death_start(void);

/* From the handler of a signal that is about to end the process. */
void death_report(const siginfo_t *info, const ucontext_t *context);

/* The program handles this abort itself, so its cause is not that of a later one. */
void death_forget_abort(void);

/* The process is ending by _exit. True if that is in the place of a death, under `exit-code`. */
bool death_note_exit(void);
