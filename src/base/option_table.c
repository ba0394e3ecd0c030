#include "base/option_table.h"

#include "base/spelling.h"
#include "base/translate.h"

#include <inttypes.h>
#include <string.h>

#define FIELD(field)                                                                               \
    .offset = offsetof(struct options, field), .bytes = sizeof((struct options *)NULL)->field
#define GIVEN(field) .given_offset = offsetof(struct options, field)
#define LARGEST_SIZE ((int64_t)(1024 * GIB))
#define LONGEST_TIMEOUT 1000000

const struct option_row option_table[] = {
    {"leaks", OPTION_CHOICE, "lost|all|off", N_("which blocks left at exit are leaks"),
     FIELD(leaks), GIVEN(leaks_given)},
    {"exit-code", OPTION_NUMBER, "N", N_("the status for any finding but a warning"),
     FIELD(exit_code), 0, UINT8_MAX},
    {"keep-going", OPTION_SWITCH, "off|on", N_("report each finding once and go on"),
     FIELD(keep_going)},
    {"json", OPTION_PATH, N_("FILE"), N_("also append findings to FILE as JSON lines"),
     FIELD(json)},
    {"log", OPTION_PATH, N_("FILE"), N_("append reports to FILE; %p is the process id"),
     FIELD(log)},
    {"color", OPTION_CHOICE, "auto|always|never", N_("colour in reports"), FIELD(color)},
    {"lang", OPTION_CHOICE, LANG_VALUES, N_("the language of messages"), FIELD(lang)},
    {"editor", OPTION_SWITCH, "off|on", N_("end each report with a line for an editor to jump to"),
     FIELD(editor)},
    {"suppressions", OPTION_PATH, N_("FILE"), N_("findings to ignore, one KIND:PATTERN a line"),
     FIELD(suppressions)},
    {"walk", OPTION_CHOICE, "auto|full", N_("how much of the heap each free checks"), FIELD(walk)},
    {"fence", OPTION_CHOICE, "auto|all|off", N_("which blocks get guard pages"), FIELD(fence)},
    {"watch", OPTION_NUMBER, "N", N_("guard the end of block N, or with -N its start"),
     FIELD(watch), -(int64_t)UINT32_MAX, UINT32_MAX},
    {"quarantine", OPTION_SIZE, N_("SIZE"), N_("freed bytes held back from reuse"),
     FIELD(quarantine), 0, LARGEST_SIZE, GIVEN(quarantine_given)},
    {"frames", OPTION_NUMBER, "N", N_("frames kept for each allocation and free"), FIELD(frames), 1,
     FRAMES_LIMIT},
    {"uninit", OPTION_CHOICE, "warn|error|off", N_("uses of values that were never set, under cc"),
     FIELD(uninit)},
    {"undefined", OPTION_CHOICE, "warn|error|off",
     N_("signed overflows, bad shifts and formats that do not fit"), FIELD(undefined)},
    {"threads", OPTION_CHOICE, "warn|error|off", N_("data races and mistakes with locks"),
     FIELD(threads)},
    {"fail", OPTION_NUMBER, "N", N_("make the Nth allocation fail"), FIELD(fail), 1, INT64_MAX},
    {"arena", OPTION_SIZE, N_("SIZE"), N_("serve malloc from a fixed arena"), FIELD(arena), 256,
     LARGEST_SIZE},
    {"fit", OPTION_CHOICE, "first|best|worst", N_("the arena's policy"), FIELD(fit)},
    {"timeout", OPTION_NUMBER, N_("SECONDS"), N_("after that long, report a hang and end with 124"),
     FIELD(timeout), 1, LONGEST_TIMEOUT},
    {"handles", OPTION_SWITCH, "off|on", N_("report files that are still open at exit"),
     FIELD(handles)},
    {"interrupt", OPTION_SWITCH, "off|on", N_("check for damage and leaks on SIGINT or SIGTERM"),
     FIELD(interrupt)},
    {"stats", OPTION_SWITCH, "off|on", N_("print a summary at exit"), FIELD(stats)},
    {0},
};

static const char units[] = "KMG";
enum { BITS_PER_UNIT = 10, DECIMAL = 10, QUOTED_LIMIT = 60, NUMBER_BYTES = 24 };

int64_t option_number(const struct options *from, const struct option_row *row)
{
    const void *field = (const char *)from + row->offset;
    if (row->bytes == sizeof(bool))
        return *(const bool *)field;
    return row->bytes == sizeof(int) ? *(const int *)field : *(const int64_t *)field;
}

static void store_number(void *field, size_t bytes, int64_t number)
{
    if (bytes == sizeof(bool))
        *(bool *)field = number != 0;
    else if (bytes == sizeof(int))
        *(int *)field = (int)number;
    else
        *(int64_t *)field = number;
}

static const char *next_word(const char *word)
{
    const char *bar = strchr(word, '|');
    return bar != NULL ? bar + 1 : NULL;
}

void option_add_value(struct text *text, const struct option_row *row, int64_t number)
{
    if (row->type == OPTION_CHOICE || row->type == OPTION_SWITCH) {
        const char *word = row->values;
        for (; number > 0; number--)
            word = next_word(word);
        text_add_bytes(text, word, strcspn(word, "|"));
        return;
    }
    size_t unit = 0;
    for (; row->type == OPTION_SIZE && number != 0 && number % (int64_t)KIB == 0 && units[unit];
         unit++)
        number /= (int64_t)KIB;
    text_format(text, "%" PRId64, number);
    if (unit > 0)
        text_add_bytes(text, &units[unit - 1], 1);
}

/* By letters alone, "no" would be nearest to "on". */
static const char *likely_meaning(const struct option_row *row, const char *value)
{
    static const char *const refusals[] = {"no", "false", "0", "none", "never", "off"};
    static const char *const assents[] = {"yes", "true", "1", "on"};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        if (strcasecmp(value, refusals[i]) == 0)
            return strstr(row->values, "never") != NULL ? "never" : "off";
    for (size_t i = 0; i < COUNT_OF(assents); i++)
        if (strcasecmp(value, assents[i]) == 0)
            return row->type == OPTION_SWITCH ? "on" : row->values;
    return value;
}

static bool read_choice(const struct option_row *row, const char *value, int64_t *index,
                        struct text *error)
{
    const char *meant = likely_meaning(row, value);
    struct spelling spelling = {.typed = meant, .typed_length = strlen(meant)};
    for (const char *word = row->values; word != NULL; word = next_word(word), ++*index) {
        size_t length = strcspn(word, "|");
        if (length == strlen(value) && memcmp(word, value, length) == 0)
            return true;
        spelling_offer(&spelling, word, length);
    }
    text_format(error, _("%s takes %s. Did you mean %s=%.*s?"), row->name, row->values, row->name,
                spelling.nearest_length, spelling.nearest);
    return false;
}

static bool read_number(const struct option_row *row, const char *value, int64_t *number,
                        struct text *error)
{
    bool negative = *value == '-';
    value += negative;
    bool valid = *value >= '0' && *value <= '9';
    for (; *value >= '0' && *value <= '9'; value++)
        valid = valid && !__builtin_mul_overflow(*number, DECIMAL, number) &&
                !__builtin_add_overflow(*number, *value - '0', number);
    for (size_t unit = 0; row->type == OPTION_SIZE && units[unit] != '\0'; unit++) {
        if ((*value & ~('a' ^ 'A')) == units[unit] && value[1] == '\0') {
            int64_t scale = (int64_t)1 << BITS_PER_UNIT * (unit + 1);
            valid = valid && !__builtin_mul_overflow(*number, scale, number);
            value++;
        }
    }
    *number = valid && negative ? -*number : *number;
    if (valid && *value == '\0' && *number >= row->least && *number <= row->most &&
        (*number != 0 || row->least == 0))
        return true;
    char buffers[2][NUMBER_BYTES];
    struct text least = TEXT_OVER(buffers[0]), most = TEXT_OVER(buffers[1]);
    option_add_value(&least, row, row->least);
    option_add_value(&most, row, row->most);
    text_format(
        error,
        _(row->type == OPTION_SIZE
              ? N_("%s takes a whole number from %s to %s, in bytes or with K, M or G, as in 4M")
          : row->least < 0 ? N_("%s takes a whole number from %s to %s, but not 0")
                           : N_("%s takes a whole number from %s to %s")),
        row->name, least.bytes, most.bytes);
    return false;
}

static bool store_path(char *field, const struct option_row *row, const char *value,
                       struct text *error)
{
    if (value[0] == '\0' || strlen(value) >= row->bytes) {
        text_format(error, _("%s takes a file name of 1 to %zu bytes"), row->name, row->bytes - 1);
        return false;
    }
    bool is_default = row->offset == offsetof(struct options, log) && strcmp(value, "stderr") == 0;
    struct text path = text_over(field, row->bytes);
    text_add(&path, is_default ? "" : value);
    return true;
}

static bool store(struct options *into, const struct option_row *row, const char *value,
                  struct text *error)
{
    char *field = (char *)into + row->offset;
    if (row->type == OPTION_PATH)
        return store_path(field, row, value, error);
    int64_t number = 0;
    bool is_word = row->type == OPTION_CHOICE || row->type == OPTION_SWITCH;
    if (!(is_word ? read_choice : read_number)(row, value, &number, error))
        return false;
    store_number(field, row->bytes, number);
    if (row->given_offset != 0)
        store_number((char *)into + row->given_offset, sizeof(bool), true);
    return true;
}

static bool apply(struct options *into, const char *setting, const char *prefix, struct text *error)
{
    size_t length = strcspn(setting, "=");
    struct spelling spelling = {.typed = setting, .typed_length = length};
    for (const struct option_row *row = option_table; row->name != NULL; row++) {
        if (strlen(row->name) != length || memcmp(row->name, setting, length) != 0)
            continue;
        if (setting[length] == '=' || row->type == OPTION_SWITCH)
            return store(into, row, setting[length] == '=' ? setting + length + 1 : "on", error);
        text_format(error, _("it needs a value, as in %s%s=%s"), prefix, row->name, _(row->values));
        return false;
    }
    for (const struct option_row *row = option_table; row->name != NULL; row++)
        spelling_offer(&spelling, row->name, strlen(row->name));
    text_format(error, _("there is no such option. Did you mean %s%s?"), prefix, spelling.nearest);
    return false;
}

bool option_apply(struct options *into, const char *setting, const char *prefix, struct text *error)
{
    char buffer[KIB / 4];
    struct text cause = TEXT_OVER(buffer);
    if (apply(into, setting, prefix, &cause))
        return true;
    text_add(error, prefix);
    text_add_escaped(error, setting, strnlen(setting, QUOTED_LIMIT));
    text_format(error, "%s: %s", strlen(setting) > QUOTED_LIMIT ? "..." : "", buffer);
    return false;
}
