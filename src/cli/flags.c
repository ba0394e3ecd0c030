#include "cli/flags.h"

#include "base/option_table.h"
#include "base/options.h"
#include "base/spelling.h"
#include "cli/complain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FLAG_COLUMN = 27 };

bool flag_is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

void flag_apply(const char *word)
{
    char buffer[KIB];
    struct text error = TEXT_OVER(buffer);
    options_load();
    if (!option_apply(&options, word + strspn(word, "-"), "--", &error))
        give_up(STATUS_BAD_USAGE, "%s", buffer);
    options_anchor_paths();
}

bool flag_take_value(const char *word, const char *name, const char *placeholder,
                     const char **value)
{
    size_t length = strcspn(word, "=");
    if (length != strlen(name) || memcmp(word, name, length) != 0)
        return false;
    if (word[length] == '\0' || word[length + 1] == '\0')
        give_up(STATUS_BAD_USAGE,
                strcmp(placeholder, "DIR") == 0    ? _("%s: it needs a folder, as in %s=%s")
                : strcmp(placeholder, "FILE") == 0 ? _("%s: it needs a file, as in %s=%s")
                                                   : _("%s: it needs a value, as in %s=%s"),
                word, name, placeholder);
    *value = word + length + 1;
    return true;
}

void flag_refuse_overwrite(const char *flag, const char *output, const char *input)
{
    struct stat written;
    struct stat read;
    if (output != NULL && input != NULL && stat(output, &written) == 0 && stat(input, &read) == 0 &&
        S_ISREG(read.st_mode) && written.st_dev == read.st_dev && written.st_ino == read.st_ino)
        give_up(STATUS_BAD_USAGE, _("%s would overwrite %s. Name another file for it"), flag,
                input);
}

int flags_findings_status(void)
{
    return options.exit_code != EXIT_CODE_UNSET ? options.exit_code : STATUS_FINDINGS;
}

static void print_option(const struct option_row *row, const struct options *defaults)
{
    char buffer[KIB];
    struct text line = TEXT_OVER(buffer);
    text_format(&line, "  --%s", row->name);
    if (row->type != OPTION_SWITCH)
        text_format(&line, "=%s", _(row->values));
    text_format(&line, "%*s  %s", FLAG_COLUMN - (int)line.length, "", _(row->help));
    bool has_value = row->type != OPTION_PATH && row->type != OPTION_SWITCH;
    int64_t value = has_value ? option_number(defaults, row) : 0;
    if (row->type == OPTION_CHOICE || value > 0) {
        text_add(&line, " (");
        option_add_value(&line, row, value);
        text_add(&line, ")");
    }
    puts(buffer);
}

/* The nearest of the flags that start a line of `usage`. */
static struct spelling nearest_own_flag(const char *usage, const char *name)
{
    static const char start[] = "\n  --";
    struct spelling spelling = {
        .typed = name, .typed_length = strcspn(name, "="), .distance = SIZE_MAX};
    for (const char *at = usage; (at = strstr(at, start)) != NULL;) {
        at += strlen(start);
        spelling_offer(&spelling, at, strcspn(at, "= \n"));
    }
    return spelling;
}

static void refuse_misspelt_own_flag(const char *usage, const char *word)
{
    const char *name = word + strspn(word, "-");
    struct spelling own = nearest_own_flag(usage, name);
    struct spelling option = {.typed = name, .typed_length = own.typed_length};
    for (const struct option_row *row = option_table; row->name != NULL; row++)
        spelling_offer(&option, row->name, strlen(row->name));
    if (own.distance < option.distance)
        give_up(STATUS_BAD_USAGE, _("%s: there is no such option. Did you mean --%.*s?"), word,
                own.nearest_length, own.nearest);
}

static _Noreturn void print_help(const char *usage, const struct options *defaults)
{
    printf(_("%s\nOptions, with their defaults:\n"), usage);
    for (const struct option_row *row = option_table; row->name != NULL; row++)
        if (nearest_own_flag(usage, row->name).distance > 0)
            print_option(row, defaults);
    puts(_("\nThe same go in HEAPGUARD_OPTIONS, as in leaks=off,keep-going.\n"
           "A flag overrides the same option there."));
    exit(EXIT_SUCCESS);
}

char **flags_before_program(char **argv, const char *usage, flag_parser *take)
{
    const struct options defaults = options;
    char **word = argv + 1;
    for (; *word != NULL && **word == '-'; word++) {
        if (strcmp(*word, "--") == 0) {
            word++;
            break;
        }
        if (flag_is_help(*word))
            print_help(usage, &defaults);
        if (take != NULL && take(*word))
            continue;
        refuse_misspelt_own_flag(usage, *word);
        flag_apply(*word);
    }
    options_load();
    if (*word == NULL)
        give_up(STATUS_BAD_USAGE, _("%s needs a program, as in: heapguard %s ./program"), argv[0],
                argv[0]);
    return word;
}
