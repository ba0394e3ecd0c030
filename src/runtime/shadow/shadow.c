#include "runtime/shadow/shadow.h"

#include "base/emulation.h"
#include "base/pages.h"

#include <errno.h>
#include <limits.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* How much memory a piece of the shadow stands for. */
#define PIECE (8 * MIB)

struct shadow shadow;

/* These mappings stay off the list in pages.h, whose lock a fault may have interrupted. */
static bool map_at(struct range pages, int protection)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE;
    long start = syscall(SYS_mmap, pages.start, range_length(pages), protection, flags, -1, 0);
    /* Before Linux 4.17 the address is only a hint. */
    if (start != -1 && (uintptr_t)start != pages.start)
        munmap((void *)start, range_length(pages));
    return (uintptr_t)start == pages.start;
}

static struct range pages_of_marks(struct range memory)
{
    return (struct range){align_down((uintptr_t)shadow_of(memory.start), page_size()),
                          align_up((uintptr_t)shadow_of(memory.end), page_size())};
}

/* The marks of the shadow itself stay shut, so that a wild pointer into it is noticed. The page
 * after the last mark may be read. */
static bool reserve_whole(void)
{
    /* qemu takes seconds to list the pages of so large a mapping. */
    if (pages_address_limit() != SIZE_MAX || is_emulated() || !map_at(shadow.bounds, PROT_NONE))
        return false;
    pages_advise(shadow.bounds, MADV_DONTDUMP);
    pages_advise(shadow.bounds, MADV_NOHUGEPAGE);
    if (pages_allow(pages_of_marks((struct range){0, SHADOW_OFFSET})) &&
        pages_allow(pages_of_marks((struct range){shadow.bounds.end, shadow.memory_end})))
        return true;
    munmap((void *)shadow.bounds.start, range_length(shadow.bounds));
    return false;
}

static bool list_pieces(void)
{
    shadow.pieces = pages_map(shadow.memory_end / PIECE / CHAR_BIT + 1);
    return shadow.pieces != NULL;
}

bool shadow_reserve(void)
{
    int saved_errno = errno;
    /* The first stack lies at the top of the address space. An emulator may put the program higher.
     */
    uintptr_t end = (uintptr_t)2 << log2_of(getauxval(AT_RANDOM) | getauxval(AT_ENTRY));
    shadow.bounds = pages_of_marks((struct range){0, end});
    shadow.memory_end = end;
    bool reserved = reserve_whole() || list_pieces();
    errno = saved_errno;
    return reserved;
}

static bool has_piece(size_t piece)
{
    return shadow.pieces[piece / CHAR_BIT] >> piece % CHAR_BIT & 1;
}

static struct range pages_of_piece(size_t piece)
{
    return pages_of_marks((struct range){piece * PIECE, (piece + 1) * PIECE});
}

uintptr_t shadow_end_of_pieces(uintptr_t start, uintptr_t end)
{
    while (start < end && has_piece(start / PIECE))
        start = align_down(start, PIECE) + PIECE;
    return min_size(start, end);
}

/* It is there already if another thread was quicker, or if the shadow was once whole. */
static bool map_piece(size_t piece)
{
    int saved_errno = errno;
    bool mapped = map_at(pages_of_piece(piece), PROT_READ | PROT_WRITE) || errno == EEXIST;
    errno = saved_errno;
    if (mapped)
        shadow.pieces[piece / CHAR_BIT] |= (uint8_t)(1U << piece % CHAR_BIT);
    return mapped;
}

bool shadow_prepare(struct range memory)
{
    if (shadow.pieces == NULL)
        return true;
    /* The mark after a word's is read with it. */
    uintptr_t last = min_size(memory.end + SHADOW_WORD, shadow.memory_end - 1);
    for (size_t piece = memory.start / PIECE; piece <= last / PIECE; piece++)
        if (!has_piece(piece) && !map_piece(piece))
            return false;
    return true;
}

bool shadow_mend(uintptr_t address)
{
    uintptr_t owner = shadow_owner((const uint8_t *)address);
    if (!range_holds(shadow.bounds, owner))
        return shadow.pieces != NULL && map_piece(owner / PIECE);
    /* A program may insist on an address in the part that is shut, and then needs marks for it. */
    struct range shut = pages_of_marks(shadow.bounds);
    if (!range_holds(shut, owner) || !pages_readable(owner))
        return false;
    return shadow.pieces != NULL ? map_piece(owner / PIECE)
                                 : pages_allow(pages_of_piece(owner / PIECE));
}

void shadow_shrink(void (*each)(void))
{
    if (shadow.pieces != NULL || !list_pieces())
        return;
    each();
    int saved_errno = errno;
    uintptr_t from = shadow.bounds.start;
    for (size_t piece = 0; piece < shadow.memory_end / PIECE; piece++) {
        if (piece % CHAR_BIT == 0 && shadow.pieces[piece / CHAR_BIT] == 0) {
            piece += CHAR_BIT - 1;
        } else if (has_piece(piece)) {
            munmap((void *)from, pages_of_piece(piece).start - from);
            from = pages_of_piece(piece).end;
        }
    }
    munmap((void *)from, shadow.bounds.end - from);
    errno = saved_errno;
}

static void clear_if_set(uint8_t *start, const uint8_t *end)
{
    for (volatile uint8_t *mark = start; mark < end; mark++)
        if (*mark != 0)
            *mark = 0;
}

void shadow_discard(uint8_t *marks, size_t count)
{
    struct range pages = {align_up((uintptr_t)marks, page_size()),
                          align_down((uintptr_t)marks + count, page_size())};
    if (pages.start >= pages.end || !pages_advise(pages, MADV_DONTNEED))
        pages.start = pages.end = (uintptr_t)marks;
    clear_if_set(marks, (uint8_t *)pages.start);
    clear_if_set((uint8_t *)pages.end, marks + count);
}
