#include "runtime/report/kinds.h"

#include <string.h>

static const struct {
    const char *name, *title;
} kinds[KIND_COUNT] = {
    [KIND_HEAP_OVERFLOW] = {"heap-overflow", "heap overflow"},
    [KIND_HEAP_UNDERFLOW] = {"heap-underflow", "heap underflow"},
    [KIND_USE_AFTER_FREE] = {"use-after-free", "use after free"},
    [KIND_DOUBLE_FREE] = {"double-free", "double free"},
    [KIND_INVALID_FREE] = {"invalid-free", "invalid free"},
    [KIND_CORRUPTED_HEADER] = {"corrupted-header", "corrupted header"},
    [KIND_CORRUPTED_FREE_LIST] = {"corrupted-free-list", "corrupted free list"},
    [KIND_OVERLAPPING_COPY] = {"overlapping-copy", "overlapping copy"},
    [KIND_UNINITIALIZED_READ] = {"uninitialized-read", "uninitialized read"},
    [KIND_LEAK] = {"leak", "memory leak"},
    [KIND_NULL_DEREFERENCE] = {"null-dereference", "null dereference"},
    [KIND_WILD_ACCESS] = {"wild-access", "wild access"},
    [KIND_STACK_EXHAUSTION] = {"stack-exhaustion", "stack exhaustion"},
    [KIND_LOCAL_OVERFLOW] = {"local-overflow", "array overflow"},
    [KIND_LOCAL_UNDERFLOW] = {"local-underflow", "array underflow"},
    [KIND_GLOBAL_OVERFLOW] = {"global-overflow", "global overflow"},
    [KIND_GLOBAL_UNDERFLOW] = {"global-underflow", "global underflow"},
    [KIND_INNER_OVERFLOW] = {"inner-overflow", "inner overflow"},
    [KIND_USE_AFTER_RETURN] = {"use-after-return", "use after return"},
    [KIND_USE_AFTER_SCOPE] = {"use-after-scope", "use after scope"},
    [KIND_MISMATCHED_FREE] = {"mismatched-free", "mismatched free"},
    [KIND_DIVISION_BY_ZERO] = {"division-by-zero", "division by zero"},
    [KIND_FAILED_ASSERTION] = {"failed-assertion", "failed assertion"},
    [KIND_FATAL_SIGNAL] = {"fatal-signal", "fatal signal"},
    [KIND_HANG] = {"hang", "hang"},
    [KIND_DESCRIPTOR_LEAK] = {"descriptor-leak", "descriptor leak"},
    [KIND_ALLOCATOR_FAULT] = {"allocator-fault", "allocator fault"},
};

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
