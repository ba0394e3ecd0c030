/* A finding: the plain facts that a detector gathers. It holds no wording.
 *
 * The explainer gets it byte for byte, so a new number, flag, address or stack needs only its
 * member here. What a member points to stays in the program, where the explainer reads it. Zero
 * always means absent or unknown. */
#pragma once

#include "protocol/input_facts.h"
#include "protocol/kind_facts.h"
#include "protocol/kinds.h"
#include "protocol/mismatch_facts.h"
#include "protocol/thread_facts.h"

/* How it came to light. Only EVIDENCE_DAMAGE and EVIDENCE_SCAN are "later". */
enum evidence {
    /* A checked access, before or just after it was made: by `call` or, without one, by rebuilt
     * code. `access` is all of it, and may start inside the block or variable. */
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
    /* The look at what is left at exit. For a leak, `block` is one example, and its alloc_stack is
     * the group's. */
    EVIDENCE_SCAN,
    /* The compiler saw the program use a value that was never set, and not merely copy it. The
     * value is `access`, or a `variable` that has only a name. */
    EVIDENCE_USE,
    /* The program is ending: by `signal`, by a failed `assertion`, or because its time is up. */
    EVIDENCE_DEATH,
    /* Rebuilt code is about to do the operation in `arithmetic`. */
    EVIDENCE_OPERATION,
};

/* Which functions made a block, or were asked to release it. */
enum family { FAMILY_MALLOC, FAMILY_NEW, FAMILY_NEW_ARRAY };

struct block_facts {
    uintptr_t address; /* 0: there is no block */
    size_t size;
    uint32_t number;
    stack_id alloc_stack, free_stack;
    bool freed;
    bool moved;      /* freed by a realloc */
    bool is_foreign; /* not the heap's, so `watch` and `heapguard cc` cannot help */
    enum family family;
};

enum storage { STORAGE_NONE, STORAGE_LOCAL, STORAGE_GLOBAL, STORAGE_LITERAL };
enum extent {
    EXTENT_FIXED,
    EXTENT_VARIABLE_LENGTH,
    EXTENT_ALLOCA,
    EXTENT_RESULT, /* what the function of that name did not return, as it ended at that line */
};

/* Takes the place of a block. Debug information fills in what is left out, if it can. */
struct variable_facts {
    enum storage storage; /* STORAGE_NONE: there is no variable */
    enum extent extent;
    struct name name;
    uintptr_t address; /* 0 for a scalar that is known only by name */
    size_t size;
    struct name file; /* with `line`, where it is declared */
    uint32_t line;
    uintptr_t pc; /* of any instruction in the function that declares it */
};

/* An array inside a block or a variable: a member, or a row. */
struct part_facts {
    struct name name; /* the member's, or the whole expression, as "grid[i]" */
    uintptr_t address;
    size_t count, element_size;
    bool indexed; /* it was overrun by `index`, and not by `call` */
    int64_t index;
};

struct access {
    enum access_type type;
    uintptr_t address;
    size_t size; /* 0: unknown */
    bool address_unknown;
    bool offered; /* `call` was only told that it could write this much */
};

/* What is known of a signal's cause, beyond its number and code. */
enum signal_cause {
    CAUSE_UNKNOWN,
    CAUSE_ABORT,           /* the program called abort, or failed an assert */
    CAUSE_STACK_PROTECTOR, /* a function found its canary changed as it returned */
    CAUSE_FORTIFY,         /* a check of _FORTIFY_SOURCE, which `message` names */
    CAUSE_QUOTIENT,        /* a division whose result does not fit */
    CAUSE_MISALIGNED,      /* `access` is in valid memory, and must be a multiple of its size */
    CAUSE_RETURN,          /* `access.address` is the return address, read from `return_slot` */
    CAUSE_TRAP,            /* an instruction that the compiler put there to stop the program */
};

struct signal_facts {
    int number;
    int code; /* as si_code */
    enum signal_cause cause;
    struct name message; /* libc's last words */
    uintptr_t return_slot;
};

/* The conversion of a printf or scanf format whose argument was being followed. */
struct format_facts {
    struct name conversion; /* as "%5s" */
    uint32_t argument;      /* 1 for the first after the format */
    bool scans;
    uintptr_t value; /* the argument, taken as a pointer */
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

    /* What the program did. */
    const char *call; /* the function that it called, or NULL */
    struct access access;
    uintptr_t source;           /* where a copy reads from, if `access` is its write; or 0 */
    bool terminated;            /* `access` writes a string, and its last byte is the '\0' */
    struct format_facts format; /* no detector sets it: see report_format */
    struct input_facts input;   /* nor this: see report_recall_input */
    struct signal_facts signal; /* if a signal stopped it, whatever the kind */
    /* Under EVIDENCE_OPERATION, the mistake itself; else see report_held_arithmetic. */
    struct arithmetic_facts arithmetic;
    /* The fault's stack starts here; without it, at the program's call into heapguard. */
    const ucontext_t *context;

    /* What it did that to: a block or a variable, and maybe an array inside. */
    struct block_facts block;
    struct variable_facts variable;
    struct part_facts part;
    struct owner_facts owners; /* no detector sets it: see report_name_owners */

    /* `kind` says which of these it has, if any. */
    union {
        struct release_facts release;       /* KIND_INVALID_FREE, KIND_MISMATCHED_FREE */
        struct unset_facts unset;           /* KIND_UNINITIALIZED_READ */
        struct leak_facts leak;             /* KIND_LEAK */
        struct descriptor_facts descriptor; /* KIND_DESCRIPTOR_LEAK */
        struct assertion_facts assertion;   /* KIND_FAILED_ASSERTION */
        struct length_facts length;         /* KIND_BAD_ARRAY_LENGTH */
        struct mismatch_facts mismatch;     /* KIND_FORMAT_MISMATCH */
        struct threads_facts threads;       /* see finding_is_between_threads */
        struct hang_facts hang;             /* KIND_HANG */
    };
};

INLINE bool finding_frees_open_file(const struct finding *finding)
{
    return finding->kind == KIND_INVALID_FREE && finding->release.cause == RELEASE_OPEN_FILE;
}

INLINE bool finding_is_later(const struct finding *finding)
{
    return finding->evidence == EVIDENCE_DAMAGE || finding->evidence == EVIDENCE_SCAN;
}

INLINE bool finding_is_between_threads(const struct finding *finding)
{
    return finding->kind == KIND_DATA_RACE || finding->kind == KIND_DEADLOCK ||
           finding->kind == KIND_LOCK_ORDER || finding->kind == KIND_LOCK_MISUSE;
}

/* A function could not return, as an earlier overflow had reached its frame's end. */
INLINE bool finding_is_of_smashed_frame(const struct finding *finding)
{
    return finding->signal.cause == CAUSE_RETURN || finding->signal.cause == CAUSE_STACK_PROTECTOR;
}

/* The bytes of the block or the variable; they start at 0 if there are none. */
INLINE struct range finding_whole(const struct finding *finding)
{
    if (finding->block.address != 0)
        return (struct range){finding->block.address, finding->block.address + finding->block.size};
    return (struct range){finding->variable.address,
                          finding->variable.address + finding->variable.size};
}

/* Whether `part` is the array that was overrun. A block that is too small comes first. */
INLINE bool finding_is_about_part(const struct finding *finding)
{
    return finding->kind == KIND_INNER_OVERFLOW ||
           (finding->part.address != 0 && finding->variable.storage != STORAGE_NONE);
}

/* The bytes that the finding is about: that part's, or the whole's. */
INLINE struct range finding_object(const struct finding *finding)
{
    const struct part_facts *part = &finding->part;
    if (!finding_is_about_part(finding))
        return finding_whole(finding);
    return (struct range){part->address, part->address + part->count * part->element_size};
}

/* Whether the access has a known place in or beside those. */
INLINE bool finding_has_offset(const struct finding *finding)
{
    return finding_object(finding).start != 0 && finding->access.address != 0 &&
           !finding->access.address_unknown && finding->evidence != EVIDENCE_POISONED_POINTER;
}

INLINE int64_t finding_offset(const struct finding *finding)
{
    return (int64_t)(finding->access.address - finding_object(finding).start);
}

/* Where the block was allocated, or the descriptor opened. */
INLINE stack_id finding_origin(const struct finding *finding)
{
    return finding->kind == KIND_DESCRIPTOR_LEAK ? finding->descriptor.stack
                                                 : finding->block.alloc_stack;
}

/* A load by rebuilt code of bytes that were never written. */
INLINE bool finding_is_unset_load(const struct finding *finding)
{
    return finding->kind == KIND_UNINITIALIZED_READ && finding->call == NULL &&
           finding->evidence == EVIDENCE_USE;
}
