/* Many of gcc's warnings come from its optimiser, and any check would add some and lose others. So
 * once the source has been read, a child process goes on as plain gcc would, only for the sake of
 * those warnings. The real compilation runs beside it, and gives none of its own. */
#pragma once

/* True in that child. */
extern bool in_warnings_pass;

/* Returns only in the parent. */
void warnings_pass_start();

/* In the child: whether making machine code of the current function could give a warning. */
bool warnings_pass_needs_machine_code();

/* In the parent, last of all: passes on the warnings, and ends as the child did. */
void warnings_pass_finish();
