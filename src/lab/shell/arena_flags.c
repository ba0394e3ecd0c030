#include "lab/shell/arena_flags.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/flags.h"

#include <stdlib.h>
#include <string.h>

bool arena_flag_is(const char *word)
{
    return word != NULL && word[0] == '-' && strcmp(word, "-") != 0 && strcmp(word, "--") != 0;
}

void arena_flag_apply(const char *word, const char *usage)
{
    /* First, so that a misspelt name gets its nearest spelling. */
    flag_apply(word);
    char *shown = formatted("[%.*s=", (int)strcspn(word, "="), word);
    if (strstr(usage, shown) == NULL)
        give_up(STATUS_BAD_USAGE, "%s has no effect on this command. --help lists its flags", word);
    free(shown);
}
