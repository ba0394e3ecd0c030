#include "cli/flags.h"

#include "base/option_table.h"
#include "cli/complain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

int flags_findings_status(void)
{
    return options.exit_code != EXIT_CODE_UNSET ? options.exit_code : STATUS_FINDINGS;
}

static void print_option(const struct option_row *row)
{
    static const struct options defaults = OPTION_DEFAULTS;
    char buffer[KIB];
    struct text line = TEXT_OVER(buffer);
    text_format(&line, "  --%s", row->name);
    if (row->type != OPTION_SWITCH)
        text_format(&line, "=%s", row->values);
    text_format(&line, "%*s  %s", FLAG_COLUMN - (int)line.length, "", row->help);
    bool has_value = row->type != OPTION_PATH && row->type != OPTION_SWITCH;
    int64_t value = has_value ? option_number(&defaults, row) : 0;
    if (row->type == OPTION_CHOICE || value > 0) {
        text_add(&line, " (");
        option_add_value(&line, row, value);
        text_add(&line, ")");
    }
    puts(buffer);
}

static _Noreturn void print_help(const char *usage)
{
    printf("%s\nOptions, with their defaults:\n", usage);
    for (const struct option_row *row = option_table; row->name != NULL; row++)
        print_option(row);
    puts("\nThe same go in " VARIABLE_OPTIONS ", as in leaks=off,keep-going. Flags win over it.");
    exit(EXIT_SUCCESS);
}

char **flags_before_program(char **argv, const char *usage, flag_taker *take)
{
    char **word = argv + 1;
    for (; *word != NULL && **word == '-'; word++) {
        if (strcmp(*word, "--") == 0) {
            word++;
            break;
        }
        if (flag_is_help(*word))
            print_help(usage);
        if (take == NULL || !take(*word))
            flag_apply(*word);
    }
    options_load();
    if (*word == NULL)
        give_up(STATUS_BAD_USAGE, "%s needs a program, as in: heapguard %s ./program", argv[0],
                argv[0]);
    return word;
}
