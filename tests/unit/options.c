/* Reading and writing lists of options, and that the manual keeps up with their table. */
#include "base/options.h"
#include "base/option_table.h"
#include "tests/support/outcome.h"

#include <stdio.h>

static struct options parsed = OPTION_DEFAULTS;

/* The error, or the list as it is written back. */
static const char *rewritten(const char *list)
{
    static char buffer[4 * PATH_MAX];
    struct text text = TEXT_OVER(buffer);
    if (options_parse(&parsed, list, &text))
        options_write(&parsed, &text);
    return buffer;
}

TEST(every_type_of_value_reaches_its_field)
{
    rewritten("leaks=all:exit-code=0,keep-going,watch=-7,quarantine=3k,arena=2G,log=a\\,b\\:c");
    ck_assert(parsed.leaks == LEAKS_ALL && parsed.leaks_given && parsed.keep_going);
    ck_assert_int_eq(parsed.exit_code, 0);
    ck_assert_int_eq(parsed.watch, -7);
    ck_assert_uint_eq(parsed.quarantine, 3 * KIB);
    ck_assert_uint_eq(parsed.arena, 2 * GIB);
    ck_assert_str_eq(parsed.log, "a,b:c");
    ck_assert(!parsed.stats && parsed.frames == FRAMES_DEFAULT);
}

static const struct {
    const char *list, *result;
} lists[] = {
    {"", ""},
    {" stats ,, fit=worst\r\n", "fit=worst,stats=on"},
    {"stats,stats=off,fence=auto", ""},
    {"interrupt,handles=on,timeout=5", "timeout=5,handles=on,interrupt=on"},
    {"timeout=0", "timeout=0: timeout takes a whole number from 1 to 1000000"},
    {"leaks=lost", "leaks=lost"},
    {"log=x,log=stderr", ""},
    {"json=a b\\ ,arena=1048576", "json=a\\ b\\ ,arena=1M"},
    {"leak=off", "leak=off: there is no such option. Did you mean leaks?"},
    {"--KEEP_GOING", "--KEEP_GOING: there is no such option. Did you mean keep-going?"},
    {"colour=never", "colour=never: there is no such option. Did you mean color?"},
    {"supp\033", "supp\\x1b: there is no such option. Did you mean suppressions?"},
    {"fit=bset", "fit=bset: fit takes first|best|worst. Did you mean fit=best?"},
    {"stats=no", "stats=no: stats takes off|on. Did you mean stats=off?"},
    {"stats=1", "stats=1: stats takes off|on. Did you mean stats=on?"},
    {"json", "json: it needs a value, as in json=FILE"},
    {"json=", "json=: json takes a file name of 1 to 4095 bytes"},
    {"frames=65", "frames=65: frames takes a whole number from 1 to 64"},
    {"exit-code=1K", "exit-code=1K: exit-code takes a whole number from 0 to 255"},
};

TEST_EACH(a_list_is_taken_or_refused_with_its_cause, COUNT_OF(lists))
{
    ck_assert_str_eq(rewritten(lists[_i].list), lists[_i].result);
}

static const char *const bad_numbers[] = {
    "watch=0",   "fail=-1", "fail=18446744073709551617", "arena=17179869185G",
    "arena=4MB", "arena=K", "quarantine=1.5M",           "quarantine=",
};

TEST_EACH(a_bad_number_is_refused, COUNT_OF(bad_numbers))
{
    assert_contains(rewritten(bad_numbers[_i]), "takes a whole number");
}

TEST(a_path_is_never_cut_short)
{
    static char list[3 * PATH_MAX] = "log=";
    memset(list + strlen(list), 'x', PATH_MAX - 1);
    ck_assert_str_eq(rewritten(list), list);
    memset(list + strlen(list), 'x', PATH_MAX + 1);
    assert_contains(rewritten(list), "...: log takes a file name");
}

static char *without_backslashes(char *text)
{
    char *to = text;
    for (const char *from = text; (*to = *from) != '\0'; from++)
        to += *from != '\\';
    return text;
}

TEST(the_manual_lists_every_option)
{
    const char *manual = without_backslashes(read_file(SOURCE_DIR "/docs/options.md"));
    const char *man_page = without_backslashes(read_file(SOURCE_DIR "/docs/heapguard.1.in"));
    for (const struct option_row *row = option_table; row->name != NULL; row++) {
        char entry[KIB];
        snprintf(entry, sizeof entry, "| `%s=%s` |", row->name, row->values);
        assert_contains(manual, entry);
        snprintf(entry, sizeof entry, ".TP\nfB--%s", row->name);
        assert_contains(man_page, entry);
    }
}
