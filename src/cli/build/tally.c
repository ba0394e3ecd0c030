#include "cli/build/tally.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define VARIABLE_TALLY "HEAPGUARD_PRIVATE_TALLY"
#define VARIABLE_STAND_INS "HEAPGUARD_PRIVATE_STAND_INS"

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

void tally_start(const char *stand_ins)
{
    const char *chosen = getenv("TMPDIR");
    tally_path = temporary_file_in(chosen ?: "") ?: temporary_file_in("/tmp");
    if (tally_path == NULL)
        give_up(STATUS_CANNOT_RUN, "cannot make a file in /tmp: %s", strerror(errno));
    char *path = formatted("%s:%s", stand_ins, getenv("PATH") ?: "/usr/bin:/bin");
    setenv("PATH", path, 1);
    setenv(VARIABLE_STAND_INS, stand_ins, 1);
    setenv(VARIABLE_TALLY, tally_path, 1);
    free(path);
}

struct tally tally_end(void)
{
    struct tally total = {0}, work;
    FILE *file = fopen(tally_path, "r");
    while (file != NULL && fread(&work, sizeof work, 1, file) == 1) {
        total.compiled += work.compiled;
        total.linked += work.linked;
        total.probes += work.probes;
    }
    if (file != NULL)
        fclose(file);
    unlink(tally_path);
    return total;
}

static void take_off_path(const char *unwanted)
{
    char *path = formatted("%s", getenv("PATH") ?: ""), *kept = NULL;
    for (char *rest = path, *folder; (folder = strsep(&rest, ":")) != NULL;) {
        if (strcmp(folder, unwanted) == 0)
            continue;
        char *longer = formatted("%s%s%s", kept ?: "", kept != NULL ? ":" : "", folder);
        free(kept);
        kept = longer;
    }
    setenv("PATH", kept ?: "", 1);
    free(kept);
    free(path);
}

void tally_add(struct tally work)
{
    const char *stand_ins = getenv(VARIABLE_STAND_INS), *path = getenv(VARIABLE_TALLY);
    if (stand_ins == NULL || path == NULL)
        return;
    take_off_path(stand_ins);
    /* One short write that appends is whole, however many compilers run at once. */
    int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (file < 0)
        return;
    if (write(file, &work, sizeof work) != sizeof work)
        complain("cannot count this file in %s: %s", path, strerror(errno));
    close(file);
}
