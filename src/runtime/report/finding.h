/* A finding: the plain facts that a detector hands to report/. It holds no wording. */
#pragma once

#include "guards/envelope.h"
#include "runtime/trace/trace.h"

enum kind {
    KIND_HEAP_OVERFLOW,
    KIND_HEAP_UNDERFLOW,
    KIND_USE_AFTER_FREE,
    KIND_DOUBLE_FREE,
    KIND_INVALID_FREE,
    KIND_CORRUPTED_HEADER,
    KIND_CORRUPTED_FREE_LIST,
    KIND_OVERLAPPING_COPY,
    KIND_UNINITIALIZED_READ,
    KIND_LEAK,
    KIND_NULL_DEREFERENCE,
    KIND_WILD_ACCESS,
    KIND_STACK_EXHAUSTION,
    KIND_COUNT
};

/* How it came to light. Only EVIDENCE_DAMAGE and EVIDENCE_SCAN are "later". */
enum evidence {
    /* A checked access, before or just after it was made: by `call` or, without one, by rebuilt
     * code. `access` is all of it, and may start inside the block. */
    EVIDENCE_ACCESS,
    /* The same, by a function that looked for a string's end and found none in the block.
     * `access` covers the string up to the first byte outside. */
    EVIDENCE_STRING,
    /* The processor stopped an access, maybe inside libc. Its size is unknown, as is its address
     * for some wild pointers (`access.address_unknown`). */
    EVIDENCE_FAULT,
    /* A pointer was followed, or given to `call`, that is the fill of `block`: it was read from
     * there when fresh (KIND_UNINITIALIZED_READ) or after it was freed
     * (KIND_USE_AFTER_FREE); `block` is absent if it is gone. Or it is the block's canary, read
     * from past its end or before its start (KIND_HEAP_OVERFLOW, KIND_HEAP_UNDERFLOW). */
    EVIDENCE_POISONED_POINTER,
    /* `call` was asked to release `access.address`. */
    EVIDENCE_RELEASE,
    /* Guard bytes had changed; `access` covers them. `call` noticed; without one, exit did, or
     * the crash in `context`. */
    EVIDENCE_DAMAGE,
    /* The leak scan. `block` is one example, and its alloc_stack is the group's. */
    EVIDENCE_SCAN,
};

struct block_facts {
    uintptr_t address; /* 0: there is no block */
    size_t size;
    uint32_t number;
    stack_id alloc_stack, free_stack;
    bool freed;
    bool moved;    /* freed by a realloc */
    bool in_arena; /* so `watch` and `heapguard cc` cannot help */
};

struct access {
    enum access_type type;
    uintptr_t address;
    size_t size; /* 0: unknown */
    bool address_unknown;
    bool offered; /* `call` was only told that it could write this much */
};

struct leak_facts {
    size_t blocks, bytes;
    size_t indirect_blocks;  /* of `blocks`, those that only other lost blocks point to */
    size_t reachable_blocks; /* of `blocks`, those still pointed to: leaks=all */
    stack_id holder_stack;   /* where a lost block that points to an indirect one was allocated */
    bool open_file;          /* the blocks are FILEs that were never closed */
};

/* The latest allocation that returned NULL. */
struct failed_allocation {
    stack_id stack; /* STACK_NONE: none has */
    size_t size;
    bool injected; /* by the `fail` option */
};

struct finding {
    enum kind kind;
    enum evidence evidence;
    bool warning;
    const char *call; /* the function that the program called, or NULL */
    struct access access;
    struct block_facts block;
    uintptr_t source; /* where a copy reads from, if `access` is its write; or 0 */
    bool terminated;  /* `access` writes a string, and its last byte is the '\0' */
    struct leak_facts leak;
    /* The fault's stack starts here; without it, at the program's call into heapguard. */
    const ucontext_t *context;
};

/* The finding for a guard's verdict on `block`. */
struct finding finding_of_damage(struct verdict verdict, struct block_facts block,
                                 const char *call);
