/* <heapguard/myalloc.h>, on top of <heapguard.h>. */
#include <heapguard.h>
#include <heapguard/myalloc.h>

#include "base/pages.h"
#include "base/text.h"
#include "base/thread.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { SHOWN_BYTES = 32, LINE_BYTES = 160 };

static PRINTF_LIKE(2, 3) void say(int descriptor, const char *format, ...)
{
    char buffer[LINE_BYTES];
    struct text line = TEXT_OVER(buffer);
    bool was_busy = thread_enter();
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&line, format, arguments);
    va_end(arguments);
    text_write(&line, descriptor);
    thread_leave(was_busy);
}

static void draw_block(const struct heapguard_block *block, void *unused)
{
    (void)unused;
    char shown[SHOWN_BYTES + 1] = "";
    bool was_busy = thread_enter();
    /* Another thread may have freed the block, and its pages may be shut. */
    size_t count = min_size(block->size, SHOWN_BYTES);
    pages_copy_safely(shown, (uintptr_t)block->address, count);
    thread_leave(was_busy);
    for (size_t i = 0; i < count; i++)
        if (shown[i] < ' ' || shown[i] > '~')
            shown[i] = '.';
    say(STDOUT_FILENO, "#%-8lu %-16p %10zu  |%s%s\n", block->id, block->address, block->size, shown,
        count < block->size ? ">" : "|");
}

EXPORT void myalloc_print_heap(void)
{
    fflush(stdout);
    say(STDOUT_FILENO, "%-9s %-16s %10s  %s\n", "block", "address", "bytes", "contents");
    heapguard_visit_blocks(draw_block, NULL);
}

static int copy_if_live(const char *call, const void *checked, void *to, const void *from,
                        size_t size)
{
    struct heapguard_block block;
    if (size == 0 || heapguard_is_live(checked, size)) {
        memmove(to, from, size);
        return 0;
    }
    if (!heapguard_describe(checked, &block))
        say(STDERR_FILENO, "heapguard: %s refused address %p, which is in no heap block\n", call,
            checked);
    else if (block.freed)
        say(STDERR_FILENO, "heapguard: %s refused block #%lu, which has been freed\n", call,
            block.id);
    else
        say(STDERR_FILENO, "heapguard: %s refused %zu bytes at offset %zu of block #%lu, of %zu\n",
            call, size, (uintptr_t)checked - (uintptr_t)block.address, block.id, block.size);
    return -1;
}

EXPORT int myalloc_read(void *to, const void *from_heap, size_t size)
{
    return copy_if_live(__func__, from_heap, to, from_heap, size);
}

EXPORT int myalloc_write(void *to_heap, const void *from, size_t size)
{
    return copy_if_live(__func__, to_heap, to_heap, from, size);
}
