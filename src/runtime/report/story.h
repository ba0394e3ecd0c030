/* A finding with all that has been learned about it, ready to be told. Only in the shelter. */
#pragma once

#include "runtime/report/symbols.h"
#include "runtime/report/values.h"

enum { SENTENCE_BYTES = 1024 };

struct story {
    const struct finding *finding;
    /* NULL where there is none. */
    const struct trail *fault, *alloc, *release;
    const struct trail *holder;  /* leaks: where the block that pointed to these was allocated */
    const struct trail *failure; /* null pointers: the latest allocation that failed */
    struct failed_allocation failed;
    size_t frames_left_out;

    /* The rest is filled in by story_interpret. */
    char call[SENTENCE_BYTES]; /* the function at fault, as the source calls it, escaped; or "" */
    struct value values[LINE_VARIABLES];
    struct element element;            /* of the block */
    const struct subscript *subscript; /* the one that made the access, or NULL */
    char message[SENTENCE_BYTES];
    const char *hint_id; /* NULL: there is no hint */
    char hint[SENTENCE_BYTES];
};

/* Adds the finding's stacks to the dossier, the running one only given `origin`. Without a context
 * in the finding, that one starts at the return address `from`. */
void story_begin(struct story *story, const struct finding *finding, const ucontext_t *origin,
                 uintptr_t from);

/* These need the dossier resolved. */
bool story_is_suppressed(const struct story *story);
void story_interpret(struct story *story);

/* Whether a string that was read past its block's end had been written past it first. */
bool story_string_was_overrun(const struct story *story);

/* Whether bytes that were read before a block's start had been written there first. */
bool story_start_was_overrun(const struct story *story);

/* Whether the canary shows that writing had gone past the block's end before a fence was hit. */
bool story_fence_came_late(const struct story *story);

/* Equal for findings that a reader would call the same. */
uint64_t story_key(const struct story *story);

/* How many elements the block holds; 0 unless it is a whole number of a known type. */
INLINE size_t story_element_count(const struct story *story)
{
    size_t size = story->finding->block.size;
    size_t element = story->element.size;
    return element != 0 && size % element == 0 ? size / element : 0;
}

/* A load by rebuilt code of bytes that were never written. */
INLINE bool finding_is_unset_load(const struct finding *finding)
{
    return finding->kind == KIND_UNINITIALIZED_READ && finding->evidence == EVIDENCE_ACCESS &&
           finding->call == NULL;
}

/* Such a load, with no source to tell whether it is a harmless copy. Needs the dossier resolved. */
INLINE bool story_may_be_a_copy(const struct story *story)
{
    return finding_is_unset_load(story->finding) &&
           (story->fault == NULL || story->fault->source != SOURCE_READ);
}

/* Nothing else makes the start of a live block wrong to free. */
INLINE bool finding_frees_open_file(const struct finding *finding)
{
    return finding->kind == KIND_INVALID_FREE && finding->evidence == EVIDENCE_RELEASE &&
           finding->block.address != 0 && finding->access.address == finding->block.address &&
           !finding->block.in_arena;
}

INLINE bool finding_is_later(const struct finding *finding)
{
    return finding->evidence == EVIDENCE_DAMAGE || finding->evidence == EVIDENCE_SCAN;
}

/* Whether the access has a known place in or beside the block. */
INLINE bool finding_has_offset(const struct finding *finding)
{
    return finding->block.address != 0 && finding->access.address != 0 &&
           !finding->access.address_unknown && finding->evidence != EVIDENCE_POISONED_POINTER;
}

INLINE int64_t finding_offset(const struct finding *finding)
{
    return (int64_t)(finding->access.address - finding->block.address);
}

/* Which piece of `unit` bytes holds the byte at `offset`, which may be negative. */
INLINE int64_t cell_of(int64_t offset, int64_t unit)
{
    return offset >= 0 ? offset / unit : (offset + 1) / unit - 1;
}
