#include "cli/language_flag.h"

#include "base/option_table.h"
#include "base/options.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/launch.h"

#include <stdlib.h>
#include <string.h>

/* `options` is left alone, as a command may set defaults of its own before it loads them. */
static struct options read_so_far;

void start_language(void)
{
    char ignored[KIB];
    struct text error = TEXT_OVER(ignored);
    options_parse(&read_so_far, getenv(VARIABLE_OPTIONS) ?: "", &error);
    translate_start("..", language_choose(read_so_far.lang));
}

static void set_language(const char *setting)
{
    char buffer[KIB];
    struct text error = TEXT_OVER(buffer);
    if (!option_apply(&read_so_far, setting, "--", &error))
        give_up(STATUS_BAD_USAGE, "%s", buffer);
    translate_start("..", language_choose(read_so_far.lang));
    char *list = formatted("%s,%s", getenv(VARIABLE_OPTIONS) ?: "", setting);
    launch_set(VARIABLE_OPTIONS, list);
    free(list);
}

static bool is_own(const char *word, enum own_words own)
{
    return strcmp(word, "--") != 0 &&
           (own == OWNS_ALL_WORDS || (own == OWNS_FIRST_FLAGS && word[0] == '-'));
}

int take_language_flag(int argc, char **argv, enum own_words own)
{
    for (int i = 1; i < argc && is_own(argv[i], own);) {
        const char *code = NULL;
        if (flag_take_value(argv[i], "--lang", LANG_VALUES, &code)) {
            set_language(argv[i] + strlen("--"));
            memmove(&argv[i], &argv[i + 1], (size_t)(argc-- - i) * sizeof *argv);
        } else {
            i++;
        }
    }
    return argc;
}
