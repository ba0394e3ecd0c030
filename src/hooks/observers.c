#include "hooks/observers.h"

#include "base/options.h"
#include "hooks/start.h"
#include "hooks/stats.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The first events are written at once, as a program may end by _exit or exec. */
enum { UNBUFFERED_EVENTS = 4096, BUFFERED_EVENTS = 1024 };

bool observers_present;
struct lock observers_lock;

static char events_path[PATH_MAX];
static struct event waiting[BUFFERED_EVENTS];
static size_t waiting_count, events_seen;

void observers_start(void)
{
    const char *path = getenv(VARIABLE_EVENTS);
    if (path != NULL && hooks_in_launched_process()) {
        struct text text = TEXT_OVER(events_path);
        text_add(&text, path);
    }
    observers_present = options.stats || events_path[0] != '\0';
}

/* Opened each time, since the program may close or count its descriptors. */
static void write_waiting(void)
{
    int saved_errno = errno;
    if (waiting_count > 0 && hooks_in_launched_process()) {
        int file = (int)syscall(SYS_openat, AT_FDCWD, events_path, O_WRONLY | O_APPEND | O_CLOEXEC);
        text_write(&(struct text){(char *)waiting, .length = waiting_count * sizeof *waiting}, file);
        syscall(SYS_close, file);
    }
    waiting_count = 0;
    errno = saved_errno;
}

void observers_tell(struct event event)
{
    lock_take(&observers_lock);
    if (options.stats)
        stats_count(event);
    if (events_path[0] != '\0') {
        waiting[waiting_count++] = event;
        if (++events_seen <= UNBUFFERED_EVENTS || waiting_count == BUFFERED_EVENTS)
            write_waiting();
    }
    lock_release(&observers_lock);
}

void observers_flush(void)
{
    lock_take(&observers_lock);
    write_waiting();
    lock_release(&observers_lock);
}
