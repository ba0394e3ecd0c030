/* The language of the command's own messages. */
#pragma once

/* Takes it from the environment, HEAPGUARD_OPTIONS included. */
void start_language(void);

/* Which words before a "--" are a command's own, and not those of a compiler or a program. */
enum own_words { OWNS_NO_WORD, OWNS_FIRST_FLAGS, OWNS_ALL_WORDS };

/* Moves --lang=CODE from among a command's own words to HEAPGUARD_OPTIONS, where the command and
 * all that it starts will find it. Returns the new `argc`. */
int take_language_flag(int argc, char **argv, enum own_words own);
