/* The pages that the child of a fork still shares with its parent. It has not written to them, so
 * any damage there is the parent's to report, and the child's last walk can pass them by. Without
 * that, a short-lived child would spend most of its life reading its parent's heap. */
#pragma once

#include "runtime/heap/block.h"

/* Call it on both sides of each fork. */
void inherited_after_fork(bool in_child);

/* Finds the first block that passes a test, of those on other pages; or no block. False, with no
 * search, unless inherited pages can be told. Hold the world. */
typedef bool block_test(struct block block, uint64_t argument);
bool inherited_search_others(block_test *test, uint64_t argument, struct block *found);
