#include "runtime/leaks/descriptors.h"

#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_COUNTED = STDERR_FILENO + 1, MOST_DESCRIPTORS = 1 << 15 };
enum { REPORTED_AT_ONCE = 64, PATH_BYTES = 512 };

struct opening {
    pid_t process; /* a child answers only for what it opened itself; 0: nobody does */
    stack_id stack;
    const char *call;
    const void *stream;
    dev_t device;
    ino_t inode;
};

/* By descriptor. An entry needs no lock, as the kernel gives its number to one thread. */
static struct opening *openings;

void descriptors_start(void)
{
    if (options.handles)
        openings = pages_map(MOST_DESCRIPTORS * sizeof *openings);
}

/* A system library may keep a descriptor for good, as syslog does. */
static bool is_programs_own(uintptr_t pc)
{
    struct module module;
    return module_find(pc, STACK_NONE, &module) &&
           (range_holds(module.range, getauxval(AT_ENTRY)) || !module_is_system(module.path));
}

void descriptors_note(int descriptor, const void *stream, const char *call,
                      const struct caller *caller)
{
    if (openings == NULL || descriptor < FIRST_COUNTED || descriptor >= MOST_DESCRIPTORS)
        return;
    int saved_errno = errno;
    bool was_busy = thread_enter();
    struct stat file;
    openings[descriptor].process = 0;
    if (!was_busy && is_programs_own(caller->pc) && fstat(descriptor, &file) == 0)
        openings[descriptor] = (struct opening){
            getpid(), trace_capture(caller), call, stream, file.st_dev, file.st_ino,
        };
    thread_leave(was_busy);
    errno = saved_errno;
}

/* Moves on to the next that is still open, if this one is not. */
static bool find_open(int *descriptor)
{
    for (; openings != NULL && *descriptor < MOST_DESCRIPTORS; ++*descriptor) {
        const struct opening *opening = &openings[*descriptor];
        struct stat file;
        if (opening->process != 0 && opening->process == getpid() &&
            fstat(*descriptor, &file) == 0 && file.st_dev == opening->device &&
            file.st_ino == opening->inode)
            return true;
    }
    return false;
}

void descriptors_each_stream(void (*visit)(uintptr_t stream))
{
    for (int descriptor = 0; find_open(&descriptor); descriptor++)
        if (openings[descriptor].stream != NULL)
            visit((uintptr_t)openings[descriptor].stream);
}

static struct name path_of(int descriptor, char path[PATH_BYTES])
{
    char buffer[sizeof "/proc/thread-self/fd/4294967295"];
    struct text link = TEXT_OVER(buffer);
    text_format(&link, "/proc/thread-self/fd/%d", descriptor);
    ssize_t length = readlinkat(AT_FDCWD, buffer, path, PATH_BYTES);
    return length > 0 && length < PATH_BYTES ? (struct name){path, (size_t)length}
                                             : (struct name){0};
}

/* Counts those that were opened from `stack`, and forgets them. */
static size_t take_all(int first, stack_id stack)
{
    size_t count = 0;
    for (int descriptor = first; find_open(&descriptor); descriptor++) {
        if (openings[descriptor].stack == stack) {
            openings[descriptor].process = 0;
            count++;
        }
    }
    return count;
}

void descriptors_report(void)
{
    static struct finding findings[REPORTED_AT_ONCE];
    static char paths[REPORTED_AT_ONCE][PATH_BYTES];
    size_t count = 0;
    for (int descriptor = 0; find_open(&descriptor); descriptor++) {
        const struct opening *opening = &openings[descriptor];
        findings[count] = (struct finding){
            .kind = KIND_DESCRIPTOR_LEAK,
            .evidence = EVIDENCE_SCAN,
            .call = opening->call,
            .descriptor = {descriptor, take_all(descriptor, opening->stack),
                           path_of(descriptor, paths[count]), opening->stack},
        };
        if (++count == REPORTED_AT_ONCE) {
            report_leaks(findings, count);
            count = 0;
        }
    }
    report_leaks(findings, count);
}
