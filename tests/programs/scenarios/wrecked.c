/* Programs that wreck what a report might rely on, and then free a block twice. */
#include "scenario.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <locale.h>
#include <stddef.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

extern char **environ;

static char *block;

static void prepare(void)
{
    block = malloc(24);
    free(block);
    printf("before\n");
}

static void free_again(void)
{
    free(block);
}

/* Not memset, which would notice. */
static void scribble(void *start, void *end)
{
    for (volatile char *each = start; each < (char *)end; each++)
        *each = 'A';
}

SCENARIO(environment)
{
    prepare();
    environ[0] = (char *)9;
    environ = (char **)4;
    free_again();
}

/* The callers' frames, argv, the environment, the kernel's values and all their strings. */
SCENARIO(whole_stack)
{
    prepare();
    scribble(__builtin_frame_address(0), (void *)getauxval(AT_EXECFN));
    free_again();
}

SCENARIO(stdio_variables)
{
    prepare();
    stdin = NULL;
    stdout = stderr = (FILE *)8;
    free_again();
}

SCENARIO(stdout_itself)
{
    prepare();
    fflush(stdout);
    scribble(stdout, stdout + 1);
    free_again();
}

SCENARIO(locale)
{
    prepare();
    locale_t own = newlocale(LC_ALL_MASK, "C.UTF-8", NULL);
    uselocale(own);
    scribble(own, own + 1);
    free_again();
}

/* Makes clone fail with `error`, unless its flags have one of `excusing`. */
static void refuse_clone(int error, unsigned excusing)
{
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clone, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[0])),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, excusing, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    assert(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){6, rules}) == 0);
}

static void count_signal(int number)
{
    sink++;
}

/* As under qemu. */
SCENARIO(every_child_raises_a_signal)
{
    prepare();
    signal(SIGCHLD, count_signal);
    refuse_clone(EINVAL, SIGCHLD);
    free_again();
    printf("signals %ld\n", sink);
}

SCENARIO(no_processes)
{
    prepare();
    refuse_clone(EAGAIN, 0);
    free_again();
}

SCENARIO(no_room_for_a_program)
{
    prepare();
    setrlimit(RLIMIT_AS, &(struct rlimit){1 << 20, 1 << 20});
    free_again();
}

SCENARIO(one_descriptor)
{
    prepare();
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){1, 1});
    free_again();
}

SCENARIO(leaks_with_no_processes)
{
    sink = malloc(10) != NULL;
    sink = malloc(20) != NULL;
    refuse_clone(EAGAIN, 0);
}
