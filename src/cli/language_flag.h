/* The language of the command's own messages. */
#pragma once

/* Takes it from the environment, HEAPGUARD_OPTIONS included. */
void start_language(void);

/* Moves --lang=CODE from among a command's first flags to HEAPGUARD_OPTIONS, where the command and
 * all that it starts will find it. Returns the new `argc`. */
int take_language_flag(int argc, char **argv);
