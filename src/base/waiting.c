#include "base/waiting.h"

#include "base/pages.h"

#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { NAP_NANOSECONDS = 1000 * 1000, MOST_NAPS = 200 };

/* Shared by all who descend from the first to fork. The latest call takes the place of any other.
 */
static struct wait {
    _Atomic pid_t parent; /* 0: none is waiting. It is set last. */
    _Atomic pid_t child;
    atomic_bool ignores_status;
} * _Atomic latest;

void waiting_prepare(void)
{
    if (latest == NULL)
        latest = pages_map_shared(sizeof *latest);
}

void waiting_begin(pid_t child, const int *status)
{
    if (latest == NULL)
        return;
    latest->child = child;
    latest->ignores_status = status == NULL;
    latest->parent = getpid();
}

void waiting_end(void)
{
    if (latest != NULL)
        latest->parent = 0;
}

bool waiting_parent_ignores_status(void)
{
    for (int naps = 0; latest != NULL && naps < MOST_NAPS; naps++) {
        if (latest->parent == getppid() && (latest->child <= 0 || latest->child == getpid()))
            return latest->ignores_status;
        syscall(SYS_nanosleep, &(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    }
    return false;
}
