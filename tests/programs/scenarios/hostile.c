/* Correct programs that do what breaks replacements for malloc. A few also have a bug, to show that
 * it is still reported. */
#include "scenario.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <malloc.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <ucontext.h>

static atomic_bool done;

static void free_twice_if_wrong(void)
{
    char *block = malloc(1);
    free(block);
    if (wrong)
        free(block);
}

SCENARIO(family_keeps_its_promises)
{
    errno = EDOM;
    char *block = malloc(0);
    assert(block != NULL && malloc_usable_size(block) == 0 && malloc_usable_size(NULL) == 0);
    block = strcpy(realloc(block, 5), "four");
    assert(malloc_usable_size(block) == 5 && errno == EDOM);
    size_t impossible[] = {SIZE_MAX, SIZE_MAX - 16, SIZE_MAX / 2 + 1, 1UL << 46, 1UL << 44};
    for (int i = 0; i < 5; i++) {
        size_t size = impossible[i];
        void *unset = &unset;
        assert((errno = 0, !malloc(size)) && errno == ENOMEM);
        assert((errno = 0, !calloc(size, 2)) && errno == ENOMEM);
        assert((errno = 0, !realloc(block, size)) && errno == ENOMEM && !strcmp(block, "four"));
        assert((errno = 0, !reallocarray(block, size, 4)) && errno == ENOMEM);
        assert((errno = 0, !aligned_alloc(4096, size)) && errno == ENOMEM && !pvalloc(size));
        assert(posix_memalign(&unset, 64, size) == ENOMEM && unset == &unset);
    }
    assert(posix_memalign((void **)&block, 24, 1) == EINVAL && !memalign(SIZE_MAX, 1));
    assert(realloc(block, 0) == NULL);
    for (int round = 0; round < 100; round++) {
        for (size_t alignment = 1; alignment <= 1 << 22; alignment *= 2) {
            char *aligned = memalign(alignment, round * 7);
            assert((uintptr_t)aligned % alignment == 0 && (uintptr_t)aligned % 16 == 0);
            errno = EDOM;
            free(memset(aligned, 1, round * 7));
            assert(errno == EDOM);
        }
    }
    block = pvalloc(1);
    assert(malloc_usable_size(block) == getpagesize());
    ((void (*)(void *, size_t))dlsym(RTLD_DEFAULT, "free_sized"))(block, getpagesize());
    ((void (*)(void *, size_t, size_t))dlsym(RTLD_DEFAULT, "free_aligned_sized"))(valloc(1), 4096,
                                                                                  1);
}

static long resident_megabytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    assert(fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    return pages * getpagesize() >> 20;
}

SCENARIO(memory_is_reused_and_given_back)
{
    for (int i = 0; i < 1000000; i++)
        free(malloc(200));
    assert(resident_megabytes() < 40);
    static void *blocks[250000];
    for (long size = 1000; size <= 2000000; size *= 2000) {
        int count = 250000000 / size;
        for (int i = 0; i < count; i++)
            blocks[i] = memset(malloc(size), 1, size);
        assert(resident_megabytes() > 230);
        for (int i = 0; i < count; i++)
            free(blocks[i]);
        assert(resident_megabytes() < 80);
    }
}

SCENARIO(growing_buffer_seldom_moves)
{
    char *buffer = NULL;
    size_t copied = 0, size = 3000000;
    for (size_t length = 0; length < size; length++) {
        char *grown = realloc(buffer, length + 1);
        copied += grown != buffer ? length : 0;
        buffer = grown;
        buffer[length] = length % 251;
    }
    for (size_t i = 0; i < size; i++)
        assert(buffer[i] == (char)(i % 251));
    assert(copied < 20 * size);
    free(buffer);
}

SCENARIO(untouched_memory_stays_untouched)
{
    char *block = malloc(400 << 20);
    block[300 << 20] = 1;
    block = realloc(block, 600 << 20);
    assert(block[300 << 20] == 1 && resident_megabytes() < 40);
    free(block);
}

static void count_tick(union sigval unused)
{
    static atomic_int ticks;
    free(strdup("tick"));
    done = ++ticks > 20;
}

SCENARIO(timer_that_starts_threads)
{
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_notify_function = count_tick};
    timer_create(CLOCK_MONOTONIC, &event, &timer);
    timer_settime(timer, 0, &(struct itimerspec){{0, 100000}, {0, 100000}}, NULL);
    while (!done)
        usleep(1000);
    timer_delete(timer);
}

SCENARIO(first_open_gives_three)
{
    free(malloc(1));
    assert(open("/dev/null", O_RDONLY) == 3 && open("/dev/null", O_RDONLY) == 4);
    assert(dlerror() == NULL);
}

SCENARIO(every_descriptor_replaced)
{
    closefrom(3);
    int data = open("data", O_RDWR | O_CREAT, 0600);
    for (int descriptor = 4; descriptor < 1000; descriptor++)
        dup2(data, descriptor);
    free(strdup("a new stack to unwind"));
    for (int descriptor = 3; descriptor < 1000; descriptor++)
        assert(lseek(descriptor, 0, SEEK_END) == 0);
    free_twice_if_wrong();
}

SCENARIO(descriptors_used_up)
{
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){20, 20});
    while (open("/dev/null", O_RDONLY) >= 0)
        continue;
    static void *reachable;
    reachable = malloc(1);
    free_twice_if_wrong();
}

SCENARIO(stderr_closed_and_reused)
{
    fclose(stderr);
    assert(open("data", O_WRONLY | O_CREAT, 0600) == 2);
    free_twice_if_wrong();
}

static void fork_often(void *(*first)(void *), void *(*second)(void *))
{
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, first, NULL);
    pthread_create(&threads[1], NULL, second, NULL);
    for (int i = 0; i < 100; i++) {
        pid_t child = fork();
        if (child == 0) {
            free(strdup("a stack that is new in the child"));
            _exit(0);
        }
        assert(status_of(child) == 0);
    }
    done = 1;
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
}

static void *read_lines(void *unused)
{
    FILE *file = tmpfile();
    fprintf(file, "%1000d\n", 1);
    while (!done) {
        char *line = NULL;
        size_t capacity = 0;
        rewind(file);
        assert(getline(&line, &capacity, file) == 1001);
        free(line);
    }
    fclose(file);
    return NULL;
}

static void *flush_all(void *unused)
{
    while (!done)
        fflush(NULL);
    return NULL;
}

static void allocate_around_fork(void)
{
    free(malloc(1));
}

SCENARIO(fork_beside_getline_and_fflush)
{
    pthread_atfork(allocate_around_fork, allocate_around_fork, allocate_around_fork);
    fork_often(read_lines, flush_all);
}

static int allocate_for_module(struct dl_phdr_info *module, size_t size, void *unused)
{
    free(strdup(module->dlpi_name));
    return 0;
}

static void *list_modules(void *unused)
{
    while (!done)
        dl_iterate_phdr(allocate_for_module, NULL);
    return NULL;
}

static void *load_and_unload(void *unused)
{
    for (int i = 0; i < 200; i++)
        assert(dlclose(dlopen("libm.so.6", RTLD_NOW)) == 0);
    done = 1;
    return NULL;
}

SCENARIO(fork_beside_the_loaders_lock)
{
    fork_often(list_modules, read_lines);
}

SCENARIO(dlclose_beside_malloc)
{
    pthread_t thread;
    pthread_create(&thread, NULL, load_and_unload, NULL);
    read_lines(NULL);
    pthread_join(thread, NULL);
}

static void note_cleanup(void *unused)
{
    done = 1;
}

static void *exit_early(void *unused)
{
    pthread_cleanup_push(note_cleanup, NULL);
    pthread_exit(NULL);
    pthread_cleanup_pop(0);
}

static void *read_for_ever(void *unused)
{
    int ends[2];
    char byte;
    pipe(ends);
    read(ends[0], &byte, 1);
    return NULL;
}

SCENARIO(libgcc_still_unwinds)
{
    in_thread(exit_early);
    pthread_t thread;
    void *result, *frames[8];
    pthread_create(&thread, NULL, read_for_ever, NULL);
    pthread_cancel(thread);
    pthread_join(thread, &result);
    Dl_info found;
    assert(done && result == PTHREAD_CANCELED && backtrace(frames, 8) > 2);
    assert(!dladdr(dlsym(RTLD_DEFAULT, "_Unwind_Resume"), &found) ||
           !strstr(found.dli_fname, "libunwind"));
}

static void allocate_under_smashed_frame(uintptr_t junk)
{
    uintptr_t *frame = __builtin_frame_address(0), saved[2] = {frame[0], frame[1]};
    frame[0] = junk;
    free(malloc(1));
    frame[1] = junk;
    free_twice_if_wrong();
    memcpy(frame, saved, sizeof saved);
}

SCENARIO(smashed_stack)
{
    uintptr_t junk[] = {0x4141414141414141,
                        0,
                        8,
                        -8,
                        (uintptr_t)&done,
                        (uintptr_t)junk,
                        (uintptr_t)junk + (1 << 20),
                        (uintptr_t)malloc};
    for (int i = 0; i < 8; i++)
        allocate_under_smashed_frame(junk[i]);
}

SCENARIO(coroutine_on_the_heap)
{
    static ucontext_t here, coroutine;
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){.ss_sp = malloc(1 << 15), .ss_size = 1 << 15};
    coroutine.uc_link = &here;
    makecontext(&coroutine, free_twice_if_wrong, 0);
    swapcontext(&here, &coroutine);
    free(coroutine.uc_stack.ss_sp);
}

static void *free_twice_in_thread(void *unused)
{
    free_twice_if_wrong();
    return NULL;
}

SCENARIO(thread_with_the_smallest_stack)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, PTHREAD_STACK_MIN);
    assert(pthread_create(&thread, &attributes, free_twice_in_thread, NULL) == 0);
    pthread_join(thread, NULL);
}

static void copy_in_handler(int signal)
{
    static char *buffer, source[32];
    static int calls;
    if (buffer == NULL)
        buffer = malloc(sizeof source);
    memcpy(buffer, source, sizeof source);
    done = ++calls > 200;
}

SCENARIO(signals_interrupt_malloc)
{
    copy_in_handler(0);
    signal(SIGALRM, copy_in_handler);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
    while (!done)
        free(malloc(40));
}

static void *_Atomic shared[512];

static void *trade_blocks(void *start)
{
    unsigned seed = (uintptr_t)start;
    for (int i = 0; i < 20000; i++) {
        size_t size = 16 + (i % 500 == 0 ? rand_r(&seed) % 2000000 : rand_r(&seed) % 300);
        size_t *block = i % 7 == 0 ? realloc(malloc(8), size) : malloc(size);
        *block = size;
        ((char *)block)[size - 1] = size;
        block = atomic_exchange(&shared[rand_r(&seed) % 512], block);
        assert(block == NULL || ((char *)block)[*block - 1] == (char)*block);
        free(block);
    }
    return NULL;
}

SCENARIO(threads_come_trade_and_fork)
{
    for (uintptr_t wave = 0; wave < 4; wave++) {
        pthread_t threads[6];
        for (uintptr_t i = 0; i < 6; i++)
            pthread_create(&threads[i], NULL, trade_blocks, (void *)(wave * 6 + i));
        pid_t child = fork();
        if (child == 0)
            exit(trade_blocks(NULL) != NULL);
        assert(status_of(child) == 0);
        for (int i = 0; i < 6; i++)
            pthread_join(threads[i], NULL);
    }
}

/* Returns how many megabytes could be had. */
static size_t fill_memory(size_t size, void (*when_full)(void))
{
    void **newest = NULL;
    size_t count = 0;
    for (void **block; (block = malloc(size)) != NULL; newest = block, count++)
        *block = newest;
    assert(errno == ENOMEM);
    if (when_full != NULL)
        when_full();
    for (void **older; newest != NULL; newest = older) {
        older = *newest;
        free(newest);
    }
    return count * size >> 20;
}

static void free_local_if_wrong(void)
{
    char local;
    free(wrong ? &local : NULL);
}

SCENARIO(memory_runs_out_and_comes_back)
{
    assert(fill_memory(200, NULL) > 120);
    assert(fill_memory(5 << 20, NULL) > 120);
    assert(fill_memory(3000, free_local_if_wrong) > 120);
    free(memset(malloc(200 << 20), 1, 200 << 20));
}

SCENARIO(more_blocks_than_mappings)
{
    static char *blocks[70000];
    for (int i = 0; i < 70000; i++)
        assert((blocks[i] = malloc(10)) != NULL);
    for (int i = 0; i < 20000; i++)
        assert(mmap(NULL, 1, i % 2 ? PROT_NONE : PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
               MAP_FAILED);
    blocks[69999][9 + wrong] = 0;
    for (int i = 0; i < 70000; i++)
        free(blocks[i]);
}
