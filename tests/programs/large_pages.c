/* Preloaded, it makes pages seem PAGE bytes large, and holds the calls that map them to that. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

unsigned long __getauxval(unsigned long type);

unsigned long getauxval(unsigned long type)
{
    return type == AT_PAGESZ ? PAGE : __getauxval(type);
}

static size_t whole_pages(const void *start, size_t bytes)
{
    if ((uintptr_t)start % PAGE != 0)
        abort();
    return (bytes + PAGE - 1) / PAGE * PAGE;
}

static void *aligned_room(size_t bytes)
{
    long got = syscall(SYS_mmap, 0, bytes + PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (got == -1)
        abort();
    long aligned = (got + PAGE - 1) / PAGE * PAGE;
    syscall(SYS_munmap, got, aligned - got);
    syscall(SYS_munmap, aligned + bytes, got + PAGE - aligned);
    return (void *)aligned;
}

void *mmap(void *start, size_t bytes, int protection, int flags, int descriptor, off_t offset)
{
    bytes = whole_pages(start, bytes);
    if (start == NULL) {
        start = aligned_room(bytes);
        flags |= MAP_FIXED;
    }
    return (void *)syscall(SYS_mmap, start, bytes, protection, flags, descriptor, offset);
}

int munmap(void *start, size_t bytes)
{
    return syscall(SYS_munmap, start, whole_pages(start, bytes));
}

int mprotect(void *start, size_t bytes, int protection)
{
    return syscall(SYS_mprotect, start, whole_pages(start, bytes), protection);
}

int madvise(void *start, size_t bytes, int advice)
{
    return syscall(SYS_madvise, start, whole_pages(start, bytes), advice);
}
