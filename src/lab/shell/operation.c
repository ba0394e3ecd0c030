#include "lab/shell/operation.h"

#include "base/columns.h"
#include "base/translate.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { QUOTED_BYTES = 40, USAGE_COLUMNS = 23, DECIMAL = 10, HEXADECIMAL = 16 };

#define NO_BREAK_SPACE "\xC2\xA0"

const char *const policy_names[POLICY_COUNT] = {
    [FIT_FIRST] = "first", [FIT_BEST] = "best", [FIT_WORST] = "worst"};

static const struct form forms[] = {
    {VERB_ALLOCATE, 1, 1, N_("a SIZE"), .help = N_("allocate SIZE bytes")},
    {VERB_ZEROED, 2, 2, N_("k COUNT SIZE"),
     .help = N_("allocate zeros, as calloc does; it counts as an a")},
    {VERB_FREE, 1, 1, N_("f N"), .help = N_("free the block of the Nth a, counting from 1")},
    {VERB_FREE_AT, 1, 1, N_("l OFFSET"), .help = N_("free the pointer at OFFSET")},
    {VERB_RESIZE, 2, 2, N_("r N SIZE"), .help = N_("resize the block of the Nth a")},
    {VERB_POLICY, 1, 1, "p first|best|worst", .help = N_("choose the fit policy")},
    {VERB_INIT, 0, 0, "n", .help = N_("start anew with an empty arena, as mem_init does")},
    {VERB_WRITE, 2, 3, N_("w OFFSET COUNT [BYTE]"),
     .help = N_("write COUNT bytes anywhere, to try a corruption")},
    {VERB_CHECK, 0, 0, "c", .help = N_("check every guard")},
    {VERB_LIST_FREE, 0, 0, "i", .help = N_("list the free blocks")},
    {VERB_LIST_BUSY, 0, 0, "o", .help = N_("list the busy blocks")},
    {VERB_LIST_ALL, 0, 0, "M", .help = N_("list all blocks")},
    {VERB_DUMP, 0, 0, "m", .help = N_("print every byte")},
    {VERB_MAP, 0, 0, "v", .help = N_("draw a map of the arena")},
    {VERB_STATISTICS, 0, 0, "s", .help = N_("print statistics")},
    {VERB_HELP, 0, 0, "h, help", N_("print this help"), "help"},
    {VERB_QUIT, 0, 0, "q, quit", N_("quit"), "quit"},
};

struct word {
    const char *start;
    size_t length;
};

static size_t blank_length(const char *at)
{
    if (starts_with(at, NO_BREAK_SPACE))
        return strlen(NO_BREAK_SPACE);
    return *at == ' ' || *at == '\t';
}

/* Empty at the end of the line, or at a comment. */
static struct word word_from(const char *at)
{
    while (blank_length(at) != 0)
        at += blank_length(at);
    struct word word = {at, 0};
    while (at[word.length] != '\0' && at[word.length] != '#' && blank_length(at + word.length) == 0)
        word.length++;
    return word;
}

bool operation_is_blank(const char *line)
{
    return word_from(line).length == 0;
}

/* For a message. It lasts until the next call. */
static const char *quoted(struct word word)
{
    static char buffer[8 * QUOTED_BYTES];
    struct text text = TEXT_OVER(buffer);
    text_add_escaped(&text, word.start, min_size(word.length, QUOTED_BYTES));
    text_add(&text, word.length > QUOTED_BYTES ? "..." : "");
    return buffer;
}

static bool parse_number(struct word word, size_t *number, struct text *error)
{
    char *end = NULL;
    errno = 0;
    *number = strtoul(word.start, &end, strncasecmp(word.start, "0x", 2) ? DECIMAL : HEXADECIMAL);
    if (!isdigit((unsigned char)word.start[0]) || end != word.start + word.length)
        text_format(error, _("\"%s\" is not a whole number from 0 up"), quoted(word));
    else if (errno != 0)
        text_format(error, _("\"%s\" is too large a number"), quoted(word));
    else
        return true;
    return false;
}

static bool is_word(struct word word, const char *spelling)
{
    return strlen(spelling) == word.length && strncasecmp(word.start, spelling, word.length) == 0;
}

static bool parse_policy(struct word word, size_t *policy, struct text *error)
{
    for (*policy = 0; *policy < POLICY_COUNT; ++*policy)
        if (is_word(word, policy_names[*policy]))
            return true;
    text_format(error, _("\"%s\" is not a policy: choose first, best or worst"), quoted(word));
    return false;
}

bool operation_parse_arguments(const char *at, const struct form *form, struct operation *operation,
                               struct text *error)
{
    struct word word = word_from(at);
    for (; word.length != 0 && operation->count < form->most;
         word = word_from(word.start + word.length)) {
        size_t *argument = &operation->arguments[operation->count++];
        if (!(form->verb == VERB_POLICY ? parse_policy : parse_number)(word, argument, error))
            return false;
    }
    if (word.length == 0 && operation->count >= form->fewest)
        return true;
    text_format(error,
                word.length != 0 ? _("too many arguments: the form is \"%s\"")
                                 : _("too few arguments: the form is \"%s\""),
                _(form->usage));
    return false;
}

bool operation_parse(const char *line, struct operation *operation, struct text *error)
{
    *operation = (struct operation){.verb = VERB_NONE};
    struct word word = word_from(line);
    if (word.length == 0)
        return true;
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        bool by_letter = (int)form->verb == word.start[0] && !isalpha((unsigned char)word.start[1]);
        if (by_letter || (form->word != NULL && is_word(word, form->word))) {
            operation->verb = form->verb;
            return operation_parse_arguments(word.start + (by_letter ? 1 : word.length), form,
                                             operation, error);
        }
    }
    text_format(error, _("\"%s\" is not a command: help lists them"), quoted(word));
    return false;
}

void operation_print_help(FILE *stream)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        fprintf(stream, "  %-*s%s\n", columns_as_width(USAGE_COLUMNS, _(forms[i].usage)),
                _(forms[i].usage), _(forms[i].help));
    fputs(_("Offsets count from the start of the arena. A # starts a comment.\n"), stream);
}
