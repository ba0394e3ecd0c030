/* A fault in a thread that blocks its signal kills the process with no handler run. So we keep the
 * signals of faults unblocked, and only let the program believe otherwise. */
#pragma once

#include <signal.h>
#include <stdbool.h>

/* Starts that for this thread's present mask. */
void masks_hide(void);

/* Makes the mask what the program believes, for a new thread or program to inherit. If it returns
 * true, call masks_hide afterwards. */
bool masks_reveal(void);

/* In a handler: whether the program believes that this signal was blocked. */
bool masks_is_hidden(int signal, const ucontext_t *context);

/* Calls `set`, as sigaction, so that a handler which blocks every signal does not block those. */
int masks_set_action(__typeof__(sigaction) *set, int signal, const struct sigaction *action,
                     struct sigaction *old);
