/* A correct allocator with an address-ordered free list, behind the interface that one of MEM,
 * MALLOC, POOL and MM names. The variable MISTAKES plants mistakes in it at run time. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct mem_free_block_s {
    size_t size; /* with this header */
    struct mem_free_block_s *next;
} block;

enum { HEADER = sizeof(block), SMALLEST = HEADER + 8 };

static block *first_fit(block *head, size_t size);
static int grow(size_t size);

static block *holes;
static block *(*fit)(block *head, size_t size) = first_fit;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int recent_sizes[4], recent_count;

static const char *mistakes;

__attribute__((constructor)) static void read_mistakes(void)
{
    mistakes = getenv("MISTAKES");
}

#define PLANTED(name) (mistakes != NULL && strstr(mistakes, name) != NULL)

static void enter(void)
{
    if (!PLANTED("no-lock"))
        pthread_mutex_lock(&lock);
}

static void leave(void)
{
    if (!PLANTED("no-lock"))
        pthread_mutex_unlock(&lock);
}

static block *after(block *each)
{
    return (block *)((char *)each + each->size);
}

static block *first_fit(block *head, size_t size)
{
    while (head != NULL && head->size < size)
        head = head->next;
    return head;
}

static void give(block *freed)
{
    block *before = NULL, *next = holes;
    for (; next != NULL && next < freed; next = next->next)
        before = next;
    freed->next = next;
    if (after(freed) == next && !PLANTED("no-merge-after"))
        *freed = (block){freed->size + next->size, next->next};
    if (before == NULL)
        holes = freed;
    else if (after(before) == freed && !PLANTED("no-merge-before"))
        *before = (block){before->size + freed->size, freed->next};
    else
        before->next = freed;
}

static void add_memory(void *start, size_t size)
{
    block *fresh = start;
    fresh->size = PLANTED("overstates") ? size + 64 : size;
    give(fresh);
}

static void *cut(block *hole, size_t size)
{
    block **link = &holes;
    while (*link != hole)
        link = &(*link)->next;
    if (hole->size - size < SMALLEST + (PLANTED("overstates") ? 64 : 0)) {
        if (!PLANTED("stays-listed"))
            *link = hole->next;
        return hole + 1;
    }
    *link = (block *)((char *)hole + size);
    **link = (block){hole->size - size, hole->next};
    hole->size = size;
    return hole + 1;
}

static void note_size(size_t size)
{
    int limit;
    if (!PLANTED("unset"))
        limit = 4;
    if (recent_count >= limit && !PLANTED("overflow")) /* <- unset */
        recent_count = 0;
    recent_sizes[recent_count++] = (int)size; /* <- overflow */
}

static void *take(size_t size)
{
    if (size > INT32_MAX - 2 * SMALLEST && !PLANTED("wraps"))
        return NULL;
    size_t rounded = PLANTED("unaligned") ? size : (size + 7) & ~(size_t)7;
    size_t whole = rounded + HEADER;
    if (PLANTED("wraps") && sizeof(size) > sizeof(int))
        whole = (size_t)(int)whole < SMALLEST || (int)whole < 0 ? SMALLEST : (size_t)(int)whole;
    if (PLANTED("noisy"))
        printf("taking %zu\n", size), fflush(stdout);
    enter();
    note_size(size);
    block *hole = fit(holes, whole);
    if (hole == NULL && grow(whole))
        hole = fit(holes, whole);
    if (hole == NULL && PLANTED("exits"))
        exit(1); /* <- exit */
    void *result = hole != NULL ? cut(hole, whole) : NULL;
    leave();
    return result;
}

static size_t room_of(void *pointer)
{
    return ((block *)pointer - 1)->size - HEADER; /* <- crash */
}

static size_t release(void *pointer)
{
    if ((pointer == NULL && !PLANTED("frees-null")) || PLANTED("never-frees"))
        return 0;
    size_t room = room_of(pointer);
    block *freed = (block *)pointer - 1;
    enter();
    if (PLANTED("scribbles") && holes != NULL && after(freed) < holes)
        after(freed)[1].size = room; /* <- store */
    give(freed);
    if (!PLANTED("stays-locked"))
        leave();
    return room;
}

#ifndef POOL
static void *resize(void *old, size_t size)
{
    if (old != NULL && size <= room_of(old))
        return old;
    void *moved = take(size);
    if (old != NULL && moved != NULL && PLANTED("copies-text"))
        strncpy(moved, old, room_of(old));
    else if (old != NULL && moved != NULL)
        memcpy(moved, old, room_of(old) - (PLANTED("copies-less") ? 8 : 0));
    if (moved != NULL ? !PLANTED("keeps-old") : PLANTED("drops-old"))
        release(old);
    return moved;
}
#endif

#if defined(MEM) || defined(POOL)
static int grow(size_t size)
{
    return (void)size, 0;
}
#endif

#ifdef MEM
#include "mem.h"
#include "mem_os.h"
#include "mem_space.h"

void mem_init(void)
{
    if (!PLANTED("stale"))
        holes = NULL;
    fit = first_fit;
    add_memory(mem_space_get_addr(), mem_space_get_size());
}

void *mem_alloc(size_t size)
{
    return take(size);
}

void mem_free(void *pointer)
{
    release(pointer);
}

void *mem_realloc(void *pointer, size_t size)
{
    return resize(pointer, size);
}

size_t mem_get_size(void *pointer)
{
    return room_of(pointer) + (PLANTED("counts-header") ? HEADER : 0);
}

void mem_show(void (*print)(void *, size_t, int))
{
    block *hole = holes;
    char *end = (char *)mem_space_get_addr() + mem_space_get_size();
    for (block *each = mem_space_get_addr(); (char *)each < end; each = after(each)) {
        print(each, each->size, each == hole && (hole->next == NULL || !PLANTED("hides-holes")));
        if (each == hole)
            hole = hole->next;
    }
}

void mem_set_fit_handler(mem_fit_function_t *handler)
{
    fit = handler;
}

static block *extreme_fit(block *head, size_t size, int smallest)
{
    block *chosen = NULL;
    for (; head != NULL; head = head->next)
        if (smallest && chosen != NULL && head->next == NULL && PLANTED("best-skips-last"))
            break;
        else if (head->size >= size && (chosen == NULL || (head->size < chosen->size) == smallest))
            chosen = head;
    return chosen;
}

block *mem_first_fit(block *head, size_t size)
{
    return PLANTED("first-is-best") ? extreme_fit(head, size, 1) : first_fit(head, size);
}

block *mem_best_fit(block *head, size_t size)
{
    return PLANTED("best-is-first") ? first_fit(head, size) : extreme_fit(head, size, 1);
}

block *mem_worst_fit(block *head, size_t size)
{
    return extreme_fit(head, PLANTED("worst-takes-any") ? 0 : size, PLANTED("worst-is-best"));
}
#endif

#ifdef POOL
#include "mymalloc.h"

static void *pool;

int initMemory(int bytes)
{
    holes = NULL;
    add_memory(pool = malloc(bytes), bytes);
    return bytes;
}

void *mymalloc(int size)
{
    return take(size);
}

int myfree(void *pointer)
{
    return (int)release(pointer);
}

int freeMemory(void)
{
    free(pool);
    return 0;
}
#endif

#ifdef MM
#include "memlib.h"
#include "mm.h"

team_t team = {"a team", "a name", "an id", "", ""};

#define MORE(size) mem_sbrk((int)(size))
#define FACE(name) mm_##name

int mm_init(void)
{
    if (!PLANTED("stale"))
        holes = NULL;
    return 0;
}
#elif defined(MALLOC)
#define MORE(size) sbrk((intptr_t)(size))
#define FACE(name) name

void *calloc(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / size && !PLANTED("multiplies"))
        return NULL;
    void *pointer = take(count * size);
    return pointer != NULL && !PLANTED("dirty") ? memset(pointer, 0, count * size) : pointer;
}

/* The student's own test, which the judge has no use for. */
int main(void)
{
    abort();
}
#endif

#ifdef FACE
static int grow(size_t size)
{
    size = size < 4096 ? 4096 : size;
    void *more = MORE(size);
    if (more != (void *)-1)
        add_memory(more, size);
    return more != (void *)-1;
}

void *FACE(malloc)(size_t size)
{
    return take(size);
}

void FACE(free)(void *pointer)
{
    release(pointer);
}

void *FACE(realloc)(void *pointer, size_t size)
{
    return resize(pointer, size);
}
#endif
