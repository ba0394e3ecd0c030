#include "runtime/leaks/marker.h"

#include "base/pages.h"

#include <sys/syscall.h>
#include <unistd.h>

enum { PAGES_AT_ONCE = 128, FEWEST_PAGES_TO_ASK_ABOUT = 16 };
/* A program may keep a tag in the others, as NaN-boxing does. */
#define ADDRESS_BITS (((uintptr_t)1 << ARCH_ADDRESS_BITS) - 1)
#define PAGE_PRESENT_OR_SWAPPED ((uint64_t)3 << 62)
#define PAGE_OF_A_FILE ((uint64_t)1 << 61)
/* A shared mapping larger than this is a data file, and only its touched pages are read. */
#define LARGEST_SHARED (64 * MIB)

__attribute__((no_sanitize("address", "thread"))) static void scan_words(struct marker *marker,
                                                                         struct range memory)
{
    uintptr_t at = align_up(memory.start, marker->step);
    for (; at + sizeof(uintptr_t) <= memory.end; at += marker->step) {
        uintptr_t word = *(const loose_word *)at & ADDRESS_BITS;
        if (word == 0)
            continue;
        struct target found = target_at(word);
        if (found.mark != NULL && marker->claim(marker, found))
            marker->pending[marker->pending_count++] = found.bytes.start;
    }
}

/* Fills in one entry for each page; without an answer, all count as touched. */
static void ask_about_pages(int page_map, uintptr_t first, uint64_t entries[PAGES_AT_ONCE])
{
    long got = page_map < 0
                   ? 0
                   : syscall(SYS_pread64, page_map, entries, PAGES_AT_ONCE * sizeof *entries,
                             first / page_size() * sizeof *entries);
    for (size_t i = got > 0 ? (size_t)got / sizeof *entries : 0; i < PAGES_AT_ONCE; i++)
        entries[i] = PAGE_PRESENT_OR_SWAPPED;
}

static void scan_pages(struct marker *marker, struct range memory, enum sharing sharing)
{
    size_t bytes = range_length(memory);
    bool ask = sharing == MEMORY_COPIED ||
               bytes >= (sharing == MEMORY_SHARED ? LARGEST_SHARED
                                                  : FEWEST_PAGES_TO_ASK_ABOUT * page_size());
    uint64_t unwanted = sharing == MEMORY_COPIED ? PAGE_OF_A_FILE : 0;
    uint64_t entries[PAGES_AT_ONCE];
    uintptr_t run = memory.start; /* of pages that can be read, not yet scanned */
    uintptr_t page = align_down(memory.start, page_size());
    for (size_t i = 0; page < memory.end; page += page_size(), i = (i + 1) % PAGES_AT_ONCE) {
        if (i == 0)
            ask_about_pages(ask ? marker->page_map : -1, page, entries);
        if (entries[i] & PAGE_PRESENT_OR_SWAPPED && !(entries[i] & unwanted) &&
            pages_readable(page))
            continue;
        scan_words(marker, (struct range){run, page});
        run = page + page_size();
    }
    scan_words(marker, (struct range){run, memory.end});
}

static void drain(struct marker *marker)
{
    while (marker->pending_count > 0) {
        marker->from = target_at(marker->pending[--marker->pending_count]);
        struct range bytes = marker->from.bytes;
        if (marker->unreached == 0)
            continue;
        /* A program may protect whole pages of its own block. */
        if (range_length(bytes) >= page_size())
            scan_pages(marker, bytes, MEMORY_PRIVATE);
        else
            scan_words(marker, bytes);
    }
    marker->from = (struct target){0};
}

void marker_scan(struct marker *marker, struct range memory, enum sharing sharing)
{
    if (marker->unreached == 0 || memory.start >= memory.end)
        return;
    scan_pages(marker, memory, sharing);
    drain(marker);
}

void marker_scan_block(struct marker *marker, struct target block)
{
    marker->pending[marker->pending_count++] = block.bytes.start;
    drain(marker);
}
