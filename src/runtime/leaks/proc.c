#include "runtime/leaks/proc.h"

#include "base/emulation.h"
#include "base/text.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1024, LINE_START_BYTES = 128 };

int proc_open(const char *path)
{
    return (int)syscall(SYS_openat, AT_FDCWD, path, O_RDONLY | O_CLOEXEC);
}

void proc_close(int descriptor)
{
    syscall(SYS_close, descriptor);
}

bool proc_has_descriptors(void)
{
    int first = proc_open("/");
    int second = proc_open("/");
    proc_close(first);
    proc_close(second);
    return second >= 0;
}

/* "start-end rwxp offset device inode path" */
static struct mapping parse_mapping(const char *line)
{
    char *rest = NULL;
    struct mapping mapping = {.range.start = strtoul(line, &rest, 16)};
    mapping.range.end = strtoul(rest + 1, &rest, 16);
    mapping.protection = (rest[1] == 'r' ? PROT_READ : 0) | (rest[2] == 'w' ? PROT_WRITE : 0) |
                         (rest[3] == 'x' ? PROT_EXEC : 0);
    mapping.shared = rest[4] == 's';
    mapping.of_kernel = strstr(rest, " [v") != NULL;
    mapping.anonymous = strstr(rest, " 00:00 0") != NULL && !mapping.of_kernel;
    return mapping;
}

bool proc_each_mapping(void (*visit)(const struct mapping *mapping, void *argument), void *argument)
{
    /* /proc/self has no mappings once the main thread has ended. But under qemu, only that one
     * leaves out qemu's own. */
    int descriptor = is_emulated() ? -1 : proc_open("/proc/thread-self/maps");
    if (descriptor < 0)
        descriptor = proc_open("/proc/self/maps");
    if (descriptor < 0)
        return false;
    char buffer[BUFFER_BYTES];
    char line[LINE_START_BYTES] = {0};
    size_t length = 0;
    bool has_any = false;
    long got = 0;
    while ((got = syscall(SYS_read, descriptor, buffer, sizeof buffer)) > 0) {
        for (long i = 0; i < got; i++) {
            if (buffer[i] == '\n') {
                line[length] = '\0';
                length = 0;
                struct mapping mapping = parse_mapping(line);
                visit(&mapping, argument);
                has_any = true;
            } else if (length < sizeof line - 1) {
                line[length++] = buffer[i];
            }
        }
    }
    proc_close(descriptor);
    return got == 0 && has_any;
}

bool proc_each_number(const char *folder, void (*visit)(int number, void *argument), void *argument)
{
    int descriptor = proc_open(folder);
    if (descriptor < 0)
        return false;
    _Alignas(struct dirent64) char buffer[BUFFER_BYTES];
    ssize_t got = 0;
    while ((got = getdents64(descriptor, buffer, sizeof buffer)) > 0) {
        for (ssize_t at = 0; at < got;) {
            const struct dirent64 *entry = (const void *)(buffer + at);
            if (entry->d_name[0] >= '0' && entry->d_name[0] <= '9')
                visit((int)strtol(entry->d_name, NULL, 10), argument);
            at += entry->d_reclen;
        }
    }
    proc_close(descriptor);
    return got == 0;
}

bool proc_each_thread(void (*visit)(pid_t thread, void *argument), void *argument)
{
    return proc_each_number("/proc/self/task", visit, argument);
}

void proc_read_line(pid_t task, const char *file, char *line, size_t capacity)
{
    char buffer[LINE_START_BYTES];
    struct text path = TEXT_OVER(buffer);
    text_format(&path, "/proc/%d/%s", task, file);
    int descriptor = proc_open(path.bytes);
    long got = syscall(SYS_read, descriptor, line, capacity - 1);
    proc_close(descriptor);
    line[got > 0 ? got : 0] = '\0';
    line[strcspn(line, "\n")] = '\0';
}

/* Its letter in /proc, or 0 if that cannot be read. */
static int state_of(pid_t thread)
{
    char buffer[LINE_START_BYTES];
    struct text path = TEXT_OVER(buffer);
    text_format(&path, "/proc/self/task/%d/stat", thread);
    int descriptor = proc_open(path.bytes);
    if (descriptor < 0)
        return 0;
    /* "id (name) state ..." */
    long got = syscall(SYS_read, descriptor, buffer, sizeof buffer - 1);
    proc_close(descriptor);
    buffer[got > 0 ? got : 0] = '\0';
    const char *name_end = strrchr(buffer, ')');
    return name_end != NULL ? name_end[2] : 'X';
}

bool proc_thread_has_ended(pid_t thread)
{
    int state = state_of(thread);
    return state == 0 ? tgkill(getpid(), thread, 0) != 0 : state == 'Z' || state == 'X';
}

bool proc_thread_is_asleep(pid_t thread)
{
    return state_of(thread) == 'S';
}
