#include "protocol/kinds.h"

#define NAMES(constant, name, title, teller) {name, title},

static const struct {
    const char *name, *title;
} kinds[KIND_COUNT] = {EACH_KIND(NAMES)};

const char *kind_name(enum kind kind)
{
    return kinds[kind].name;
}

const char *kind_title(enum kind kind)
{
    return kinds[kind].title;
}

static int plain(char letter)
{
    if (letter == ' ' || letter == '_')
        return '-';
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool spells(const char *typed, size_t length, const char *word)
{
    size_t same = 0;
    while (same < length && word[same] != '\0' && plain(typed[same]) == plain(word[same]))
        same++;
    return same == length && word[same] == '\0';
}

enum kind kind_named(const char *name, size_t length)
{
    enum kind kind = 0;
    while (kind < KIND_COUNT && !spells(name, length, kinds[kind].name) &&
           !spells(name, length, kinds[kind].title))
        kind++;
    return kind;
}
