/* The plugin compiles this file as C++. */
#include "protocol/libc.h"

#include <string.h>

#define NOTHING LIBC_NO_ARGUMENT
#define VALUE(...) LIBC_VALUE
#define HANDLE(...) LIBC_HANDLE
#define PREPARED(...) LIBC_READS
#define STRING(...) LIBC_STRING
#define NAME(...) LIBC_STRING
#define PREFIX(...) LIBC_STRING
#define SEARCHED(...) LIBC_STRING
#define WIDE_STRING(...) LIBC_STRING
#define READS(...) LIBC_READS
#define USES(...) LIBC_READS
#define INSPECTS(...) LIBC_READS
#define SENDS(...) LIBC_SENDS
#define WRITES(...) LIBC_WRITES
#define COPY_OF(...) LIBC_WRITES
#define STORES(...) LIBC_WRITES
#define UPDATES(...) LIBC_WRITES
#define REVISES(...) LIBC_WRITES
#define FILLS(...) LIBC_WRITES
#define YIELDS(...) LIBC_WRITES
#define STATUS(...) LIBC_WRITES
#define DESCRIPTORS(...) LIBC_WRITES
#define ADDRESS(...) LIBC_WRITES, LIBC_WRITES
#define FILLS_STRING(...) LIBC_WRITES_STRING
#define WRITES_WIDE(...) LIBC_WRITES_STRING
#define APPENDS_WIDE(...) LIBC_WRITES_STRING
#define PRINT_FORMAT LIBC_PRINT_FORMAT
#define SCAN_FORMAT LIBC_SCAN_FORMAT
#define UNSEEN(...) LIBC_UNSEEN
#define CAPACITY(...)

#define CUSTOM(name, traits, ...) {#name, true, traits, {__VA_ARGS__}},
#define PLAIN(type, name, ...) CUSTOM(name, __VA_ARGS__)
#define FORTIFIED PLAIN
#define UNCHECKED(name, traits) {#name, false, traits, {LIBC_NO_ARGUMENT}},

const struct libc_function libc_functions[] = {
#include "protocol/libc.def"
};
const size_t libc_function_count = sizeof libc_functions / sizeof *libc_functions;

const struct libc_function *libc_find(const char *spelling)
{
    static const char *const prefixes[] = {"__builtin_", "__isoc99_", "__isoc23_", "__"};
    static const char *const suffixes[] = {"_chk", "_2", "_unlocked", "64"};
    if (spelling == NULL)
        return NULL;
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
        if (strncmp(spelling, prefixes[i], strlen(prefixes[i])) == 0)
            spelling += strlen(prefixes[i]);
    size_t length = strlen(spelling);
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
        size_t cut = strlen(suffixes[i]);
        if (length > cut && strncmp(spelling + length - cut, suffixes[i], cut) == 0)
            length -= cut;
    }
    for (size_t i = 0; i < libc_function_count; i++) {
        const char *name = libc_functions[i].name;
        if (name[0] == spelling[0] && strncmp(name, spelling, length) == 0 && name[length] == '\0')
            return &libc_functions[i];
    }
    return NULL;
}

bool libc_has_role(const char *spelling, enum libc_role role)
{
    const struct libc_function *function = libc_find(spelling);
    return function != NULL && memchr(function->roles, (int)role, sizeof function->roles) != NULL;
}

bool libc_has_trait(const char *spelling, enum libc_trait trait)
{
    const struct libc_function *function = libc_find(spelling);
    return function != NULL && (function->traits & trait) != 0;
}

bool libc_writes_are_seen(const char *spelling)
{
    return libc_find(spelling) != NULL && !libc_has_role(spelling, LIBC_UNSEEN);
}

const char *libc_name(const char *spelling)
{
    const struct libc_function *function = libc_find(spelling);
    return function != NULL ? function->name : spelling;
}
