/* The blocks that a leak check is about: those of the process heap, and of any allocator that
 * stands in for it. Hold allocator->lock. */
#pragma once

#include "runtime/report/finding.h"

enum mark {
    MARK_UNREACHED,
    MARK_EXEMPT,    /* libc's own, the loader's, or excused */
    MARK_OPEN_FILE, /* libc can reach it, but it is the program's to close */
    MARK_REACHED,
    MARK_REACHED_WITH, /* by way of another block; told apart only for leaks=all */
    MARK_LOST,
    MARK_LOST_WITH, /* only lost blocks point to it */
    MARK_GATHERED,  /* it is in a finding */
};

struct target {
    struct range bytes;
    unsigned char *mark; /* NULL: no target */
    stack_id stack;
    uint32_t number;
    bool excused;
};

/* Blocks up to that number count as excused. Returns false if there is no memory for it. */
bool targets_open(uint64_t excused_up_to);
void targets_close(void);

/* The live block that a pointer leads into, or just past. */
struct target target_at(uintptr_t address);

void targets_each(void (*visit)(struct target target, void *argument), void *argument);

struct block_facts target_facts(struct target target);

/* The return address of the call that allocated it, or 0. */
uintptr_t target_allocator(struct target target);

/* From every later check. */
void target_excuse(struct target target);
