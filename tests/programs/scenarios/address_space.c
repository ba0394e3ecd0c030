/* Programs that have memory where the shadow would lie. */
#include "scenario.h"

#include <sys/shm.h>

#define ANONYMOUS (MAP_PRIVATE | MAP_ANONYMOUS)
#define BYTES (1 << 20)

static void use(char *memory, char *wanted, size_t bytes)
{
    assert(memory == wanted);
    for (size_t at = 0; at < bytes; at += bytes / 16) {
        assert(memory[at] == 0);
        memset(memory + at, 0xF7, 100);
    }
    /* Its only pointer is in that memory. */
    *(char **)(memory + 128) = malloc(8);
}

static void overflow_if_wrong(void)
{
    char local[8], *block = malloc(24);
    strcpy(local, "fits");
    block[23 + wrong] = local[3];
    free(block);
}

/* Among the marks of low memory, of the shadow itself, and of high memory. */
static char *const addresses[] = {(char *)0x80000000, (char *)0x100000000, (char *)0x1080000000,
                                  (char *)0x40000000000, (char *)0x80000000000};

static void map_everywhere(int manner)
{
    for (size_t i = 0; i < sizeof addresses / sizeof *addresses; i++)
        use(mmap(addresses[i], BYTES, PROT_READ | PROT_WRITE, ANONYMOUS | manner, -1, 0),
            addresses[i], BYTES);
    overflow_if_wrong();
}

SCENARIO(fixed_addresses)
{
    map_everywhere(MAP_FIXED);
}

SCENARIO(addresses_that_replace_nothing)
{
    map_everywhere(MAP_FIXED_NOREPLACE);
}

SCENARIO(hinted_addresses)
{
    map_everywhere(0);
}

SCENARIO(mapping_that_holds_its_own_marks)
{
    size_t bytes = 1024 * BYTES;
    use(mmap(addresses[0], bytes, PROT_READ | PROT_WRITE, ANONYMOUS | MAP_FIXED, -1, 0),
        addresses[0], bytes);
    overflow_if_wrong();
}

SCENARIO(moved_mapping)
{
    char *first = mmap(NULL, BYTES, PROT_READ | PROT_WRITE, ANONYMOUS, -1, 0);
    use(mremap(first, BYTES, BYTES, MREMAP_MAYMOVE | MREMAP_FIXED, addresses[3]), addresses[3],
        BYTES);
    overflow_if_wrong();
}

SCENARIO(shared_segment)
{
    int segment = shmget(IPC_PRIVATE, BYTES, 0600);
    char *memory = shmat(segment, addresses[3], 0);
    shmctl(segment, IPC_RMID, NULL);
    use(memory, addresses[3], BYTES);
    overflow_if_wrong();
}

/* All that the kernel maps from then on lands among the marks, as do the libraries with 32 bits of
 * randomisation and no limit on the stack. */
SCENARIO(heap_among_the_marks)
{
    static void *kept[1000];
    char *bottom = addresses[4], *top = (char *)stdout;
    mmap(bottom, BYTES, PROT_NONE, ANONYMOUS | MAP_FIXED, -1, 0);
    for (size_t bytes = (size_t)1 << 44; bytes >= 4096;) {
        char *filler = mmap(NULL, bytes, PROT_NONE, ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (filler == MAP_FAILED || filler < bottom || filler > top + ((size_t)1 << 32)) {
            munmap(filler, bytes);
            bytes /= 2;
        }
    }
    for (size_t i = 0; i < 1000; i++)
        kept[i] = calloc(1, 3000);
    char *block = kept[999];
    assert(block < bottom);
    sink = block[2999 + wrong];
}

SCENARIO(mapping_over_the_marks_of_the_stack)
{
    uintptr_t offset = 0x7fff8000;
#if !defined(__x86_64__)
    offset = 0x1000000000;
#endif
    char *page = (char *)((((uintptr_t)__builtin_frame_address(0) >> 3) + offset) & ~0xFFFFUL);
    use(mmap(page, 4096, PROT_READ | PROT_WRITE, ANONYMOUS | MAP_FIXED, -1, 0), page, 4096);
}
