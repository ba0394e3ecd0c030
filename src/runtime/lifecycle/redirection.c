/* Tells the reports when the program moves its stderr on purpose. A file that merely takes
 * descriptor 2 after it was closed holds the program's data, and must get no report. */
#include "runtime/leaks/descriptors.h"
#include "runtime/libc/checks.h"
#include "runtime/report/report.h"

#include <stdio.h>
#include <unistd.h>

static int after_duplicating(int descriptor, const char *call, const struct caller *caller)
{
    if (descriptor == STDERR_FILENO)
        report_follow_stderr();
    descriptors_note(descriptor, NULL, call, caller);
    return descriptor;
}

REPLACE(int, dup2, int from, int to)
{
    return after_duplicating(REAL(dup2)(from, to), "dup2", &CALLER());
}

REPLACE(int, dup3, int from, int to, int flags)
{
    return after_duplicating(REAL(dup3)(from, to, flags), "dup3", &CALLER());
}

REPLACE(FILE *, freopen, const char *path, const char *mode, FILE *stream)
{
    check_name("freopen", path);
    check_text("freopen", mode);
    stream = REAL(freopen)(path, mode, stream);
    if (stream != NULL && fileno(stream) == STDERR_FILENO)
        report_follow_stderr();
    if (stream != NULL)
        descriptors_note(fileno(stream), stream, "freopen", &CALLER());
    return stream;
}
ALSO_NAMED(freopen, freopen64)
