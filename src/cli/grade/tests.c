#include "cli/grade/tests.h"

#include "base/options.h"
#include "base/spelling.h"
#include "cli/complain.h"
#include "cli/grade/arguments.h"
#include "cli/grade/checker.h"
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
#define DIGITS "0123456789"
enum { MOST_POINTS = 1000000 };

enum part {
    PART_IN,
    PART_OUT,
    PART_ARGS,
    PART_STATUS,
    PART_POINTS,
    PART_HIDDEN,
    PART_CHECK,
    PARTS
};
static const char *const endings[PARTS] = {"in",     "out",    "args", "status",
                                           "points", "hidden", "check"};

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
            _("warning: line %zu of %s is not UTF-8. If its letters are meant to match those in a "
              "program, save it as UTF-8"),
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

static double read_points(const char *path)
{
    char **words = read_words(path);
    char *number = words[0] != NULL && words[1] == NULL ? words[0] : "";
    size_t whole = strspn(number, DIGITS);
    bool has_point = number[whole] == '.' || number[whole] == ',';
    size_t decimals = has_point ? strspn(number + whole + 1, DIGITS) : 0;
    if (number[whole] == ',' && decimals == 3 && whole > 0 && number[0] != '0')
        give_up(STATUS_BAD_USAGE,
                _("%s holds %s, whose comma may mean thousands or decimals. Leave it out, or write "
                  "a point"),
                path, number);
    if (has_point)
        number[whole] = '.';
    double points = strtod(number, NULL);
    if (whole + decimals == 0 || number[whole + has_point + decimals] != '\0' ||
        points > MOST_POINTS)
        give_up(STATUS_BAD_USAGE,
                _("%s has to hold one number of points from 0 to %d, such as 2 or 2.5"), path,
                MOST_POINTS);
    free(words);
    return points;
}

/* PARTS for any other file. Windows does not tell 1.OUT from 1.out. */
static enum part part_of(const char *file)
{
    const char *dot = strrchr(file, '.');
    enum part part = 0;
    while (part < PARTS && (dot == NULL || strcasecmp(dot + 1, endings[part]) != 0))
        part++;
    return part;
}

/* A weight or a secret would be lost in silence, as with 1.point or Notepad's 1.hidden.txt. */
static void warn_if_misnamed(const char *file)
{
    for (const char *dot = file;
         *(dot = strchrnul(dot, '.')) != '\0' && strchr(++dot, '~') == NULL;) {
        struct spelling spelling = {.typed = dot, .typed_length = strcspn(dot, ".")};
        for (enum part part = PART_STATUS; part < PARTS; part++)
            spelling_offer(&spelling, endings[part], strlen(endings[part]));
        const char *rest = dot + spelling.typed_length;
        if (spelling.distance <= 1 && (*rest == '\0' || strcasecmp(rest, ".txt") == 0))
            complain(_("warning: the file %s is not used. Did you mean %.*s%s?"), file,
                     (int)(dot - file), file, spelling.nearest);
    }
}

/* Files that start with a dot are those that editors and macOS leave. */
static int is_of_a_test(const struct dirent *entry)
{
    if (entry->d_name[0] != '.' && part_of(entry->d_name) == PARTS)
        warn_if_misnamed(entry->d_name);
    return entry->d_name[0] != '.' && part_of(entry->d_name) != PARTS;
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
    enum part part = part_of(file);
    if (part == PART_IN)
        test->input = read_text(path);
    else if (part == PART_OUT)
        test->output = read_text(path);
    else if (part == PART_ARGS)
        test->arguments = read_words(path);
    else if (part == PART_STATUS)
        test->status = read_status(path);
    else if (part == PART_POINTS)
        test->points = read_points(path);
    else if (part == PART_CHECK)
        test->checker = checker_command(path, read_text(path));
    else
        test->hidden = true;
    free(path);
}

/* Returns how many of the files are its own. */
static size_t read_test(struct tests *tests, struct test test, const char *folder,
                        const struct dirent **files, size_t count)
{
    test.name = name_of(files[0]->d_name);
    test.input.bytes = "";
    size_t own = 0;
    bool is_a_test = false;
    for (; own < count && by_name(files, files + own) == 0; own++)
        is_a_test |=
            part_of(files[own]->d_name) == PART_IN || part_of(files[own]->d_name) == PART_CHECK;
    if (!is_a_test) {
        complain(_("warning: %s/%s is not used, as there is no %s.in. An empty one will do"),
                 folder, files[0]->d_name, test.name);
        return own;
    }
    for (size_t i = 0; i < own; i++)
        read_part(&test, folder, files[i]->d_name);
    tests->each[tests->count++] = test;
    return own;
}

struct tests tests_read(const char *folder, struct test defaults)
{
    struct dirent **files = NULL;
    int found = scandir(folder, &files, is_of_a_test, by_name);
    if (found < 0)
        give_up(STATUS_BAD_USAGE, _("cannot read the folder of tests %s: %s"), folder,
                strerror(errno));
    size_t count = (size_t)found;
    struct tests tests = {allocated((count + 1) * sizeof *tests.each), 0};
    for (size_t done = 0; done < count;)
        done +=
            read_test(&tests, defaults, folder, (const struct dirent **)files + done, count - done);
    for (size_t i = 0; i < count; i++)
        free(files[i]);
    free(files);
    if (tests.count == 0)
        give_up(STATUS_BAD_USAGE, _("%s has no tests. Each is a file NAME.in, which may be empty"),
                folder);
    return tests;
}
