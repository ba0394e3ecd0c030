/* Changes gcc's options once the source has been read, for every function in it. */
#pragma once

/* To what they would be without heapguard. */
void options_make_plain();

/* To what the checks need. */
void options_make_checked();

/* Before the source is read. Drops the checks of -fsanitize=undefined that would only print a line
 * ahead of our report on the same mistake. */
void options_relieve_ubsan();
