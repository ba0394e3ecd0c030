/* Keeps reports readable beside a program that has taken the terminal over, as ncurses and readline
 * do. Such a program is known by its having turned off the terminal's line editing.
 *
 * All but the first are for the report stack. */
#pragma once

#include "base/text.h"

/* Notes the terminal's mode, at the start. */
void terminal_note(void);

/* Writes to a descriptor of any kind. While the program has the terminal, text for it is held. */
void terminal_write(const struct text *text, int descriptor);

/* Whether terminal_give_back has text to write. For any thread and stack. */
bool terminal_holds_text(void);

/* For a process that is ending: puts the terminal as it was at the start, and writes what is held.
 */
void terminal_give_back(void);
