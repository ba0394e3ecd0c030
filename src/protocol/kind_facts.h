/* The facts that only one sort of finding has: a struct for each, as a member of the union in
 * struct finding. A detector states its cause here, so that the explainer need not deduce it. */
#pragma once

#include "arch/arch.h"
#include "protocol/arithmetic.h"
#include "protocol/kinds.h"
#include "protocol/loss.h"
#include "protocol/pipe_facts.h"
#include "protocol/stack_id.h"

/* A name or other text in the program's memory. */
struct name {
    const char *bytes;
    size_t length; /* 0: it ends in a NUL */
};

enum release_cause {
    RELEASE_BAD_ADDRESS,  /* no live block starts there */
    RELEASE_OPEN_FILE,    /* the block is a FILE that was never closed */
    RELEASE_WRONG_FAMILY, /* as free for new */
    RELEASE_SHORT_DELETE, /* the right operator, but for an object of only `access.size` */
};

struct release_facts {
    enum release_cause cause;
};

enum unset_cause {
    UNSET_USED,           /* `access` or `variable` itself, by the program or by `call` */
    UNSET_LOADED_EARLIER, /* a value that came from `access`, which may have been set since */
    UNSET_INDEX,          /* a bad index or size holds what `variable` held */
};

struct unset_facts {
    enum unset_cause cause;
    struct name holder; /* the variable that was used, if it is not the one that had no value */
};

struct leak_facts {
    size_t blocks, bytes;
    size_t indirect_blocks;  /* of `blocks`, those that only other lost blocks point to */
    size_t reachable_blocks; /* of `blocks`, those still pointed to: leaks=all */
    stack_id holder_stack;   /* where a lost block that points to an indirect one was allocated */
    bool open_file;          /* the blocks are FILEs that were never closed */
    size_t hangs_from;       /* which leak of the same list, counting from 1; 0 for a root */
    /* Of `blocks`, those that no other of these leaks holds. `block` is one. */
    size_t head_blocks, head_bytes;
    struct loss loss; /* of those, or of the blocks that these hang from */
};

struct assertion_facts {
    struct name expression, file, function;
    uint32_t line;
};

/* An operation that has no defined result. */
struct arithmetic_facts {
    uintptr_t pc; /* 0: there is none */
    int64_t left, right;
    union arithmetic what;
};

INLINE enum kind arithmetic_kind(const struct arithmetic_facts *facts)
{
    return facts->what.operation == OPERATION_SHIFT ? KIND_BAD_SHIFT : KIND_INTEGER_OVERFLOW;
}

struct length_facts {
    int64_t length;
    stack_id stack; /* of the declaration */
};

struct descriptor_facts {
    int number;
    size_t count;     /* how many were opened at `stack`; `number` and `path` are the first's */
    struct name path; /* what it is open on */
    stack_id stack;
};

/* A thread that stays stopped while the finding is reported. */
struct thread_facts {
    int id;
    const ucontext_t *context;
};

struct hang_facts {
    double seconds;
    const struct thread_facts *threads; /* the others: the finding's `context` is the first's */
    size_t thread_count;
    const struct pipe_facts *pipes; /* or NULL */
};
