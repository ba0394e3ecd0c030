#include "lab/harness/adapter.h"

#include "heapguard.h"
#include "heapguard/mem.h"
#include "heapguard/mem_os.h"
#include "lab/harness/course_support.h"
#include "lab/harness/system.h"

#include <limits.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* The harness is linked either with the checking library or, to be timed, with our arena. */
#pragma weak heapguard_is_live
#pragma weak mem_init
#pragma weak mem_alloc
#pragma weak mem_free
#pragma weak mem_realloc
__attribute__((weak)) void *__asan_region_is_poisoned(void *start, size_t bytes);

/* The linker's names for the ends of the program's variables. */
extern char __data_start[], _end[];

#define STACK_REACH (8 * MIB)

struct functions {
    void (*init)(void);
    void *(*allocate)(size_t size);
    void (*free)(void *block);
    void *(*resize)(void *block, size_t size);
    void *(*allocate_zeroed)(size_t count, size_t size);
};

static enum interface interface;
static size_t pool_bytes;

static void init_mem(void)
{
    struct range arena = support_arena();
    student_mem_init((void *)arena.start, range_length(arena));
}

/* An mm.c may also go by malloc's names. */
static void init_mm(void)
{
    if (student_mm_init != NULL) {
        support_reset_heap();
        student_mm_init();
    }
}

static int nearest_int(size_t size)
{
    return (int)min_size(size, INT_MAX);
}

static void init_pool(void)
{
    static bool made;
    if (made)
        student_freeMemory();
    student_initMemory(nearest_int(pool_bytes));
    made = true;
}

static void *allocate_in_pool(size_t size)
{
    return student_mymalloc(nearest_int(size));
}

static void free_in_pool(void *block)
{
    student_myfree(block);
}

/* What start-up has freed lies scattered, and would count as glibc's fragmentation. */
static void use_up_glibcs_holes(void)
{
    enum { CACHED_SIZES = 1040, CACHED_BLOCKS = 8 };
    static void *volatile taken;
    for (size_t i = 0; i < CACHED_SIZES * CACHED_BLOCKS; i += _Alignof(max_align_t))
        taken = malloc(i % CACHED_SIZES);
    while (taken != NULL && mallinfo2().ordblks > 1)
        taken = malloc(1);
}

static const struct functions interfaces[] = {
    [INTERFACE_MM] = {init_mm, student_mm_malloc, student_mm_free, student_mm_realloc,
                      student_mm_calloc},
    [INTERFACE_MEM] = {init_mem, student_mem_alloc, student_mem_free, student_mem_realloc, NULL},
    [INTERFACE_MYMALLOC] = {init_pool, allocate_in_pool, free_in_pool, NULL, NULL},
    [INTERFACE_MALLOC] = {init_mm, student_malloc, student_free, student_realloc, student_calloc},
    [INTERFACE_GLIBC] = {use_up_glibcs_holes, malloc, free, realloc, calloc},
    [INTERFACE_OUR_ARENA] = {mem_init, mem_alloc, mem_free, mem_realloc, NULL},
};

void adapter_start(struct shared_state *shared)
{
    const struct task *task = &shared->task;
    interface = task->interface;
    pool_bytes = task->arena_bytes;
    system_start();
    support_start(task->arena_bytes);
    if (interface == INTERFACE_MEM)
        shared->progress.space = support_arena();
    interfaces[interface].init();
}

void *adapter_call(const struct call *call, void *block, tile_visitor *visit)
{
    static student_fit *const fits[] = {student_mem_first_fit, student_mem_best_fit,
                                        student_mem_worst_fit};
    const struct functions *functions = &interfaces[interface];
    system_is_short = call_bytes(call) >= HUGE_REQUEST;
    switch (call->kind) {
    case CALL_ALLOCATE:
        return functions->allocate(call->size);
    case CALL_ZEROED:
        return functions->allocate_zeroed(call->count, call->size);
    case CALL_RESIZE:
        return functions->resize(block, call->size);
    case CALL_POLICY:
        student_mem_set_fit_handler(fits[call->size]);
        break;
    case CALL_SHOW:
        student_mem_show(visit);
        break;
    case CALL_INIT:
        functions->init();
        break;
    default:
        functions->free(block);
    }
    return NULL;
}

static bool is_on_mem_sbrk(void)
{
    return interface != INTERFACE_MEM && student_mm_init != NULL;
}

struct range adapter_space(void)
{
    if (interface == INTERFACE_MEM)
        return support_arena();
    return is_on_mem_sbrk() ? support_heap() : system_heap();
}

size_t adapter_bytes_obtained(void)
{
    return system_bytes_held() + (is_on_mem_sbrk() ? range_length(support_heap()) : 0);
}

/* A malloc may get its memory by a system call of its own, which the harness does not see. */
static bool is_mapped_unseen(struct range bytes)
{
    uintptr_t stack = (uintptr_t)__builtin_frame_address(0);
    uintptr_t start = align_down(bytes.start, (size_t)getpagesize());
    return interface == INTERFACE_MALLOC && adapter_bytes_obtained() == 0 &&
           !range_holds((struct range){stack - STACK_REACH, stack + STACK_REACH}, bytes.start) &&
           msync((void *)start, bytes.end - start, MS_ASYNC) == 0;
}

bool adapter_owns(struct range bytes)
{
    if (bytes.end < bytes.start)
        return false;
    /* Whatever lies just outside the space is no more the allocator's for being mapped. */
    struct range space = adapter_space();
    if (bytes.start <= space.end && space.start <= bytes.end && range_length(space) > 0)
        return space.start <= bytes.start && bytes.end <= space.end;
    if (range_holds((struct range){(uintptr_t)__data_start, (uintptr_t)_end}, bytes.start))
        return bytes.end <= (uintptr_t)_end &&
               (__asan_region_is_poisoned == NULL ||
                __asan_region_is_poisoned((void *)bytes.start, range_length(bytes)) == NULL);
    /* memlib.c takes all that mem_sbrk may ever give from malloc. */
    bool has_memlib = is_on_mem_sbrk() && range_length(space) > 0;
    return system_gave(bytes) || is_mapped_unseen(bytes) ||
           (!has_memlib && heapguard_is_live((void *)bytes.start, range_length(bytes)));
}
