#include "cli/grade/tests.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/grade/arguments.h"
#include "cli/untrusted.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_FILE (256 * MIB)

/* No file says which code page it is in, so its bytes are used as they are. */
static void warn_of_code_page(const char *path, struct text text)
{
    uint32_t code = 0;
    size_t at = 0, line = 1;
    for (size_t length; (length = utf8_decode(text.bytes + at, text.length - at, &code)) > 0;
         at += length)
        line += code == '\n';
    if (at < text.length && decode_is_text(text))
        complain(
            "warning: line %zu of %s is not UTF-8. If its letters are meant to match those in a "
            "program, save it as UTF-8",
            line, path);
}

static struct text read_text(const char *path)
{
    struct stat file;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 || fstat(descriptor, &file) != 0)
        give_up(STATUS_BAD_USAGE, _("cannot read %s: %s"), path, strerror(errno));
    size_t size = (size_t)file.st_size;
    if (!S_ISREG(file.st_mode))
        give_up(STATUS_BAD_USAGE, _("cannot read %s: it is not a file"), path);
    if (size > LARGEST_FILE)
        give_up(STATUS_BAD_USAGE, _("%s is larger than %zu MiB"), path, LARGEST_FILE / MIB);
    void *bytes = size > 0 ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0) : "";
    if (bytes == MAP_FAILED)
        give_up(STATUS_BAD_USAGE, _("cannot read %s: %s"), path, strerror(errno));
    struct text text = decoded_if_text(bytes, size);
    if (size > 0)
        munmap(bytes, size);
    close(descriptor);
    warn_of_code_page(path, text);
    return text;
}

static char **read_words(const char *path)
{
    struct text text = read_text(path);
    if (strlen(text.bytes) != text.length)
        give_up(STATUS_BAD_USAGE, _("%s is not text in UTF-8 or UTF-16"), path);
    char **words = arguments_split(text.bytes);
    if (words == NULL)
        give_up(STATUS_BAD_USAGE,
                _("%s has a quote that is never closed. For a quote as it is, write \\' or \\\""),
                path);
    return words;
}

static int read_status(const char *path)
{
    char **words = read_words(path);
    char *end = NULL;
    long status = words[0] != NULL && words[1] == NULL ? strtol(words[0], &end, 10) : -1;
    if (status < 0 || status > UINT8_MAX || end == words[0] || *end != '\0')
        give_up(STATUS_BAD_USAGE, _("%s has to hold one exit status, a whole number from 0 to %d"),
                path, UINT8_MAX);
    free(words);
    return (int)status;
}

/* Windows does not tell 1.OUT from 1.out. */
static bool ends_in(const char *file, const char *ending)
{
    const char *dot = strrchr(file, '.');
    return dot != NULL && strcasecmp(dot, ending) == 0;
}

/* Hidden files are those that editors and macOS leave. */
static int is_of_a_test(const struct dirent *entry)
{
    const char *file = entry->d_name;
    return file[0] != '.' && (ends_in(file, ".in") || ends_in(file, ".out") ||
                              ends_in(file, ".args") || ends_in(file, ".status"));
}

static char *name_of(const char *file)
{
    return formatted("%.*s", (int)(strrchr(file, '.') - file), file);
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    char *one = name_of((*a)->d_name), *other = name_of((*b)->d_name);
    int order = strverscmp(one, other);
    free(one);
    free(other);
    return order;
}

static void read_part(struct test *test, const char *folder, const char *file)
{
    char *path = formatted("%s/%s", folder, file);
    if (ends_in(file, ".in"))
        test->input = read_text(path);
    else if (ends_in(file, ".out"))
        test->output = read_text(path);
    else if (ends_in(file, ".args"))
        test->arguments = read_words(path);
    else
        test->status = read_status(path);
    free(path);
}

/* Returns how many of the files are its own. */
static size_t read_test(struct tests *tests, const char *folder, const struct dirent **files,
                        size_t count)
{
    struct test test = {name_of(files[0]->d_name), .status = STATUS_NOT_JUDGED};
    size_t own = 0;
    bool has_input = false;
    for (; own < count && by_name(files, files + own) == 0; own++)
        has_input |= ends_in(files[own]->d_name, ".in");
    if (!has_input) {
        complain(_("warning: %s/%s is not used, as there is no %s.in. An empty one will do"),
                 folder, files[0]->d_name, test.name);
        return own;
    }
    for (size_t i = 0; i < own; i++)
        read_part(&test, folder, files[i]->d_name);
    tests->each[tests->count++] = test;
    return own;
}

struct tests tests_read(const char *folder)
{
    struct dirent **files = NULL;
    int found = scandir(folder, &files, is_of_a_test, by_name);
    if (found < 0)
        give_up(STATUS_BAD_USAGE, _("cannot read the folder of tests %s: %s"), folder,
                strerror(errno));
    size_t count = (size_t)found;
    struct tests tests = {allocated((count + 1) * sizeof *tests.each), 0};
    for (size_t done = 0; done < count;)
        done += read_test(&tests, folder, (const struct dirent **)files + done, count - done);
    for (size_t i = 0; i < count; i++)
        free(files[i]);
    free(files);
    if (tests.count == 0)
        give_up(STATUS_BAD_USAGE, _("%s has no tests. Each is a file NAME.in, which may be empty"),
                folder);
    return tests;
}
