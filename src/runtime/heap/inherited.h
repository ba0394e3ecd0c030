/* The pages that the child of a fork still shares with its parent. It has not written to them, so
 * any damage there is the parent's to report, and the child's last walk can pass them by. Without
 * that, a short-lived child would spend most of its life reading its parent's heap. */
#pragma once

#include "base/compiler.h"

/* Call it on both sides of each fork. */
void inherited_after_fork(bool in_child);

/* False if no page is known to be inherited; else close it again. Hold the world meanwhile. */
bool inherited_open(void);
void inherited_close(void);

/* The first stretch of these bytes that the process may have written; empty if there is none. */
struct range inherited_next_written(struct range bytes);
