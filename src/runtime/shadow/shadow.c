#include "runtime/shadow/shadow.h"

#include "base/emulation.h"
#include "base/options.h"
#include "base/pages.h"
#include "base/text.h"

#include <errno.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define VALGRIND_MEMORY (2 * GIB - SHADOW_PIECE)

struct shadow shadow;

/* How many threads may own pages for a piece whose bit is not yet set. */
static atomic_size_t mappers;

/* These mappings stay off the list in pages.h, whose lock a fault may have interrupted. */
static bool map_at(struct range pages, int protection)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE;
    long start = syscall(SYS_mmap, pages.start, range_length(pages), protection, flags, -1, 0);
    /* Under gVisor and before Linux 4.17, the address is only a hint. */
    if (start != -1 && (uintptr_t)start != pages.start) {
        munmap((void *)start, range_length(pages));
        errno = EEXIST;
    }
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
    /* qemu and Valgrind take long over each page of so large a mapping. */
    if (pages_address_limit() != SIZE_MAX || is_emulated() || is_under_valgrind() ||
        !map_at(shadow.bounds, PROT_NONE))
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
    shadow.pieces = pages_map(shadow.memory_end / SHADOW_PIECE / CHAR_BIT + 1);
    return shadow.pieces != NULL;
}

static _Noreturn PRINTF_LIKE(1, 2) void give_up(const char *format, ...)
{
    char buffer[KIB / 4];
    struct text error = TEXT_OVER(buffer);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&error, format, arguments);
    va_end(arguments);
    text_write(&error, STDERR_FILENO);
    for (;;)
        syscall(SYS_exit_group, STATUS_BAD_USAGE);
}

static _Noreturn void give_up_for_space(void)
{
    give_up("heapguard: there is too little address space to run rebuilt code\n");
}

void shadow_give_up_for_place(uintptr_t address)
{
    give_up("heapguard: rebuilt code cannot run, as its checks need the address %#zx, which the "
            "program uses too. Build it plainly, and use heapguard run\n",
            address);
}

void shadow_reserve(void)
{
    int saved_errno = errno;
    /* The first stack lies at the top of the address space. An emulator may put the program higher.
     */
    uintptr_t end = (uintptr_t)2 << log2_of(getauxval(AT_RANDOM) | getauxval(AT_ENTRY));
    shadow.bounds = pages_of_marks((struct range){0, end});
    shadow.memory_end = end;
    if (!reserve_whole() && !list_pieces())
        give_up_for_space();
    /* Valgrind would report the fault for a missing piece. Its own malloc's blocks start here. */
    if (is_under_valgrind())
        shadow_prepare((struct range){0, VALGRIND_MEMORY});
    errno = saved_errno;
}

static struct range pages_of_piece_for(uintptr_t address)
{
    uintptr_t start = align_down(address, SHADOW_PIECE);
    return pages_of_marks((struct range){start, start + SHADOW_PIECE});
}

struct range shadow_first_within(struct range memory)
{
    memory = (struct range){max_size(memory.start, shadow.bounds.start),
                            min_size(memory.end, shadow.bounds.end)};
    if (memory.start >= memory.end)
        return (struct range){0};
    if (shadow.pieces == NULL)
        return shadow.bounds;
    uintptr_t owner = align_down(shadow_owner((const uint8_t *)memory.start), SHADOW_PIECE);
    for (; (uintptr_t)shadow_of(owner) < memory.end; owner += SHADOW_PIECE)
        if (shadow_has_piece_for(owner))
            return pages_of_piece_for(owner);
    return (struct range){0};
}

/* Gives 0, ENOMEM, or EEXIST if the program has those pages. They may also be there because another
 * thread was quicker, or because the shadow was whole until now. */
static int map_piece_for(uintptr_t address)
{
    int saved_errno = errno;
    size_t piece = address / SHADOW_PIECE;
    mappers++;
    int error = map_at(pages_of_piece_for(address), PROT_READ | PROT_WRITE) ? 0 : errno;
    if (error == EEXIST && (mappers > 1 || shadow_has_piece_for(address)))
        error = 0;
    if (error == 0)
        shadow.pieces[piece / CHAR_BIT] |= (uint8_t)(1U << piece % CHAR_BIT);
    mappers--;
    errno = saved_errno;
    return error;
}

static bool prepare(struct range memory, bool is_required)
{
    /* The mark after a word's is read with it. */
    uintptr_t end = min_size(memory.end + SHADOW_WORD + 1, shadow.memory_end);
    uintptr_t at = memory.start;
    while (shadow.pieces != NULL && (at = shadow_readable_end(at, end)) < end) {
        int error = map_piece_for(at);
        if (error == EEXIST && is_required)
            shadow_give_up_for_place((uintptr_t)shadow_of(at));
        if (error != 0 && is_required)
            give_up_for_space();
        if (error != 0)
            return false;
    }
    return true;
}

bool shadow_prepare(struct range memory)
{
    return prepare(memory, false);
}

void shadow_require(struct range memory)
{
    prepare(memory, true);
}

bool shadow_mend(uintptr_t address)
{
    uintptr_t owner = shadow_owner((const uint8_t *)address);
    if (shadow.pieces != NULL)
        return shadow_first_within((struct range){owner, owner + 1}).end == 0 &&
               map_piece_for(owner) == 0;
    /* A bare system call may have put memory in the part that is shut, which then needs marks. */
    return range_holds(pages_of_marks(shadow.bounds), owner) && pages_readable(owner) &&
           pages_allow(pages_of_piece_for(owner));
}

void shadow_shrink(void (*each)(void))
{
    if (shadow.pieces != NULL || !list_pieces())
        return;
    int saved_errno = errno;
    mappers++;
    each();
    uintptr_t from = shadow.bounds.start;
    for (size_t piece = 0; piece < shadow.memory_end / SHADOW_PIECE; piece++) {
        if (piece % CHAR_BIT == 0 && shadow.pieces[piece / CHAR_BIT] == 0) {
            piece += CHAR_BIT - 1;
        } else if (shadow_has_piece_for(piece * SHADOW_PIECE)) {
            struct range kept = pages_of_piece_for(piece * SHADOW_PIECE);
            munmap((void *)from, kept.start - from);
            from = kept.end;
        }
    }
    munmap((void *)from, shadow.bounds.end - from);
    mappers--;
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
