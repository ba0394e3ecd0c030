#include "runtime/endings/timers.h"

#include <signal.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static struct timespec spec_of(int64_t time)
{
    return (struct timespec){time / SECOND, time % SECOND};
}

int64_t timers_now(void)
{
    struct timespec now;
    syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

bool timers_set(struct timer *timer, int64_t when, int64_t interval)
{
    struct sigevent event = {.sigev_notify = timer->thread != 0 ? SIGEV_THREAD_ID : SIGEV_SIGNAL,
                             .sigev_signo = timer->signal,
                             ._sigev_un._tid = timer->thread};
    if (timer->process != getpid() &&
        syscall(SYS_timer_create, CLOCK_MONOTONIC, &event, &timer->id) != 0)
        return false;
    timer->process = getpid();
    struct itimerspec times = {.it_interval = spec_of(interval), .it_value = spec_of(when)};
    return syscall(SYS_timer_settime, timer->id, TIMER_ABSTIME, &times, NULL) == 0;
}

void timers_delete(struct timer *timer)
{
    if (timer->process != 0 && timer->process == getpid())
        syscall(SYS_timer_delete, timer->id);
    timer->process = 0;
}

void timers_nap(void)
{
    syscall(SYS_nanosleep, &(struct timespec){.tv_nsec = MILLISECOND}, NULL);
}
