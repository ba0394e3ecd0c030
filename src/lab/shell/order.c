#include "lab/shell/order.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { QUOTED_BYTES = 40, DECIMAL = 10, HEXADECIMAL = 16 };

#define NO_BREAK_SPACE "\xC2\xA0"

const char *const policy_names[POLICY_COUNT] = {
    [FIT_FIRST] = "first", [FIT_BEST] = "best", [FIT_WORST] = "worst"};

static const struct form forms[] = {
    {VERB_ALLOCATE, 1, 1, "a SIZE", "allocate SIZE bytes", NULL},
    {VERB_ZEROED, 2, 2, "k COUNT SIZE", "allocate zeros, as calloc does; it counts as an a", NULL},
    {VERB_FREE, 1, 1, "f N", "free the block of the Nth a, counting from 1", NULL},
    {VERB_FREE_AT, 1, 1, "l OFFSET", "free the pointer at OFFSET", NULL},
    {VERB_RESIZE, 2, 2, "r N SIZE", "resize the block of the Nth a", NULL},
    {VERB_POLICY, 1, 1, "p first|best|worst", "choose the fit policy", NULL},
    {VERB_INIT, 0, 0, "n", "start anew with an empty arena, as mem_init does", NULL},
    {VERB_WRITE, 2, 3, "w OFFSET COUNT [BYTE]", "write COUNT bytes anywhere, to try a corruption",
     NULL},
    {VERB_CHECK, 0, 0, "c", "check every guard", NULL},
    {VERB_LIST_FREE, 0, 0, "i", "list the free blocks", NULL},
    {VERB_LIST_BUSY, 0, 0, "o", "list the busy blocks", NULL},
    {VERB_LIST_ALL, 0, 0, "M", "list all blocks", NULL},
    {VERB_DUMP, 0, 0, "m", "print every byte", NULL},
    {VERB_MAP, 0, 0, "v", "draw a map of the arena", NULL},
    {VERB_STATISTICS, 0, 0, "s", "print statistics", NULL},
    {VERB_HELP, 0, 0, "h, help", "print this help", "help"},
    {VERB_QUIT, 0, 0, "q, quit", "quit", "quit"},
};

struct word {
    const char *start;
    size_t length;
};

static size_t blank_length(const char *at)
{
    if (strncmp(at, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0)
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

bool order_is_blank(const char *line)
{
    return word_from(line).length == 0;
}

static bool refuse(struct text *error, struct word word, const char *cause)
{
    text_add(error, "\"");
    text_add_escaped(error, word.start, min_size(word.length, QUOTED_BYTES));
    text_format(error, "%s\" %s", word.length > QUOTED_BYTES ? "..." : "", cause);
    return false;
}

static bool parse_number(struct word word, size_t *number, struct text *error)
{
    char *end = NULL;
    errno = 0;
    *number = strtoul(word.start, &end, strncasecmp(word.start, "0x", 2) ? DECIMAL : HEXADECIMAL);
    if (!isdigit((unsigned char)word.start[0]) || end != word.start + word.length)
        return refuse(error, word, "is not a whole number from 0 up");
    return errno == 0 || refuse(error, word, "is too large a number");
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
    return refuse(error, word, "is not a policy: choose first, best or worst");
}

bool order_parse_arguments(const char *at, const struct form *form, struct order *order,
                           struct text *error)
{
    struct word word = word_from(at);
    for (; word.length != 0 && order->count < form->most;
         word = word_from(word.start + word.length)) {
        size_t *argument = &order->arguments[order->count++];
        if (!(form->verb == VERB_POLICY ? parse_policy : parse_number)(word, argument, error))
            return false;
    }
    if (word.length == 0 && order->count >= form->fewest)
        return true;
    text_format(error, "too %s arguments: the form is \"%s\"", word.length != 0 ? "many" : "few",
                form->usage);
    return false;
}

bool order_parse(const char *line, struct order *order, struct text *error)
{
    *order = (struct order){.verb = VERB_NONE};
    struct word word = word_from(line);
    if (word.length == 0)
        return true;
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        bool by_letter = (int)form->verb == word.start[0] && !isalpha((unsigned char)word.start[1]);
        if (by_letter || (form->word != NULL && is_word(word, form->word))) {
            order->verb = form->verb;
            return order_parse_arguments(word.start + (by_letter ? 1 : word.length), form, order,
                                         error);
        }
    }
    return refuse(error, word, "is not a command: help lists them");
}

void order_print_help(FILE *stream)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        fprintf(stream, "  %-23s%s\n", forms[i].usage, forms[i].help);
    fputs("Offsets count from the start of the arena. A # starts a comment.\n", stream);
}
