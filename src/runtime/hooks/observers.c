#include "runtime/hooks/observers.h"

#include "base/options.h"
#include "runtime/hooks/start.h"
#include "runtime/hooks/stats.h"
#include "runtime/report/report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The first events are written at once, as a program may end by _exit or exec. */
enum { UNBUFFERED_EVENTS = 4096, BUFFERED_EVENTS = 1024 };

bool observers_present;
struct lock observers_lock;

static char events_path[PATH_MAX], trial_path[PATH_MAX];
static struct event waiting[BUFFERED_EVENTS];
static size_t waiting_count, events_seen;

static void note_path(char *path, const char *variable)
{
    const char *value = secure_getenv(variable);
    if (value != NULL && hooks_in_launched_process()) {
        struct text text = text_over(path, PATH_MAX);
        text_add(&text, value);
    }
}

void observers_start(void)
{
    note_path(events_path, VARIABLE_EVENTS);
    note_path(trial_path, VARIABLE_TRIAL);
    if (hooks_in_descendant() && getenv(VARIABLE_TRIAL) != NULL)
        options.fail = 0;
    observers_present = options.stats || events_path[0] != '\0';
}

void observers_after_fork(void)
{
    if (trial_path[0] != '\0')
        options.fail = 0;
}

/* Opened each time, since the program may close or count its descriptors. */
static void append(const char *path, struct text text)
{
    int saved_errno = errno;
    int file = (int)syscall(SYS_openat, AT_FDCWD, path, O_WRONLY | O_APPEND | O_CLOEXEC);
    text_write(&text, file);
    syscall(SYS_close, file);
    errno = saved_errno;
}

static void write_waiting(void)
{
    if (waiting_count > 0 && hooks_in_launched_process())
        append(events_path,
               (struct text){(char *)waiting, .length = waiting_count * sizeof *waiting});
    waiting_count = 0;
}

void observers_tell_of_injection(stack_id stack)
{
    if (trial_path[0] == '\0' || !hooks_in_launched_process())
        return;
    char buffer[KIB];
    struct text site = TEXT_OVER(buffer);
    report_name_site(&site, stack);
    append(trial_path, site);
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
