#include "cli/build/tally.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define VARIABLE_TALLY "HEAPGUARD_PRIVATE_TALLY"

static char *tally_path;

static char *temporary_file_in(const char *folder)
{
    char *path = formatted("%s/heapguard-build-XXXXXX", folder);
    int file = folder[0] == '/' ? mkstemp(path) : -1;
    if (file >= 0) {
        close(file);
        return path;
    }
    free(path);
    return NULL;
}

void tally_start(void)
{
    tally_path = temporary_file_in(getenv("TMPDIR") ?: "") ?: temporary_file_in("/tmp");
    if (tally_path == NULL)
        give_up(STATUS_CANNOT_RUN, _("cannot make a file in /tmp: %s"), strerror(errno));
    setenv(VARIABLE_TALLY, tally_path, true);
}

struct tally tally_end(void)
{
    struct tally total = {0}, work;
    FILE *file = fopen(tally_path, "r");
    while (file != NULL && fread(&work, sizeof work, 1, file) == 1) {
        total.compiled += work.compiled;
        total.linked += work.linked;
        total.probes += work.probes;
        total.failed += work.failed;
        if (total.shortfall[0] == '\0')
            memcpy(total.shortfall, work.shortfall, sizeof work.shortfall - 1);
        if (total.substitution[0] == '\0')
            memcpy(total.substitution, work.substitution, sizeof work.substitution - 1);
    }
    if (file != NULL)
        fclose(file);
    unlink(tally_path);
    return total;
}

bool tally_add(const struct tally *work)
{
    const char *path = getenv(VARIABLE_TALLY);
    /* One short write that appends is whole, however many compilers run at once. */
    int file = path != NULL ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : -1;
    if (file < 0)
        return false;
    bool written = write(file, work, sizeof *work) == sizeof *work;
    if (!written)
        complain(_("cannot count this file in %s: %s"), path, strerror(errno));
    close(file);
    return written;
}
