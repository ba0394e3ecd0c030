/* The memory that `heapguard judge` shares with the harness, the program that it links with a
 * student's allocator. The judge writes a task and its calls, and sends a byte on the socket.
 * The harness makes the calls in a new child, and sends back a `struct child_exit`.
 *
 * The student's code can write anywhere, so the judge checks every index that it reads here. */
#pragma once

#include "base/compiler.h"

enum { SHARED_DESCRIPTOR = 3, SOCKET_DESCRIPTOR = 4 };
enum { SHARED_CALLS = 1 << 19, SHARED_TILES = 1 << 18, HARNESS_THREADS = 4 };

/* The harness's clock. A tick that comes while the child waits for a processor is lost, so a busy
 * machine does not make a call look slow. */
enum { TICK_MILLISECONDS = 5 };

/* The system has no memory for a request of this size or more. */
#define HUGE_REQUEST GIB

/* Whose functions are called. The last two are there for comparison. */
enum interface {
    INTERFACE_MM,
    INTERFACE_MEM,
    INTERFACE_MYMALLOC,
    INTERFACE_MALLOC,
    INTERFACE_GLIBC,
    INTERFACE_OUR_ARENA,
};

/* Each is its letter in the shell. */
enum call_kind {
    CALL_ALLOCATE = 'a',
    CALL_ZEROED = 'k',
    CALL_RESIZE = 'r',
    CALL_FREE = 'f',
    CALL_FREE_AT = 'l', /* only in a script as it was read */
    CALL_POLICY = 'p',
    CALL_SHOW = 'M',
    CALL_INIT = 'n',
};

struct call {
    enum call_kind kind;
    uint32_t block; /* N for the block of the Nth `a` or `k`; 0 in a call that has none */
    size_t size;    /* or the policy, or the offset */
    size_t count;   /* calloc's; 1 in another request, and 0 in any other call */
};

/* SIZE_MAX if the product overflows. */
INLINE size_t call_bytes(const struct call *call)
{
    size_t bytes = 0;
    return __builtin_mul_overflow(call->size, call->count, &bytes) ? SIZE_MAX : bytes;
}

INLINE bool call_is_request(const struct call *call)
{
    return call->kind == CALL_ALLOCATE || call->kind == CALL_ZEROED || call->kind == CALL_RESIZE;
}

enum mode {
    MODE_CHECKED,  /* fills each block, and stops at the first symptom */
    MODE_MEASURED, /* the same, with as many bytes as mem_get_size allows */
    MODE_THREADED, /* checked, over and over, in several threads */
    MODE_BARE,     /* only the calls */
    MODE_DRAIN,    /* bare, and then requests of one size until `freed` is handed out again */
    MODE_TIMED,    /* bare, over and over */
};

struct task {
    enum interface interface;
    enum mode mode;
    size_t count;
    size_t arena_bytes;
    unsigned threads;
    struct range freed;
    size_t drain_size;
    unsigned hang_ticks; /* the ticks after which a call has hung */
    unsigned duration;   /* the ticks after which no more calls are made; 0 for no limit */
    /* Have the library report the stack of a crash, a hang, an exit, or of a change to the byte at
     * `watched` in the last call. Otherwise the child ends as quickly as it can. */
    bool wants_stack;
    uintptr_t watched;
};

/* What the child was doing. */
enum stage { STAGE_START, STAGE_CALL, STAGE_GET_SIZE, STAGE_FILL, STAGE_CHECK, STAGE_FINISHED };

enum symptom {
    SYMPTOM_NONE,
    SYMPTOM_HUNG,
    SYMPTOM_EXITED,
    SYMPTOM_OUTSIDE,
    SYMPTOM_OVERLAP,
    SYMPTOM_CHANGED,
    SYMPTOM_NOT_COPIED,
    SYMPTOM_NOT_ZERO,
};

/* What came of the requests after the calls. */
struct drain {
    size_t requests, growths;
    bool reused; /* or given back to the system */
    bool ran_out;
};

struct progress {
    size_t done; /* calls; the next is the one in which things went wrong */
    enum stage stage;
    enum symptom symptom;
    uint32_t block;     /* the one that was overlapped, changed or being checked */
    struct range bytes; /* the bytes in task, or where a crash was */
    int signal;         /* that a quick end stood in for */
    struct range space; /* the arena or heap, if there is just one and the harness knows it */
    _Atomic size_t beats, ticks;
    struct drain drain;
    double nanoseconds; /* for each call, if timed */
};

struct call_result {
    uintptr_t pointer;
    size_t bytes;       /* that the caller may use */
    size_t obtained;    /* from the system, and still held after this call */
    uint32_t tiles_end; /* mem_show's tiles follow those of the call before */
    bool made;          /* a block that could not be had is neither freed nor resized */
};

struct tile {
    uintptr_t start;
    size_t size;
    bool free;
};

struct shared_state {
    struct task task;
    struct progress progress;
    struct call calls[SHARED_CALLS];
    struct call_result results[SHARED_CALLS];
    struct tile tiles[SHARED_TILES];
};

struct child_exit {
    int status;     /* as wait gives it */
    double seconds; /* of the processor's */
};
