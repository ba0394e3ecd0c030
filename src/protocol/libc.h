/* What the functions of the C library do with their arguments, as libc.def says. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum libc_role {
    LIBC_NO_ARGUMENT,
    LIBC_VALUE,         /* no pointer, or one that is not followed */
    LIBC_HANDLE,        /* an object that libc itself has set up, as a FILE */
    LIBC_STRING,        /* is read, at most to its end */
    LIBC_READS,         /* bytes or an object */
    LIBC_SENDS,         /* bytes, each of which matters, but for a struct's padding */
    LIBC_WRITES,        /* bytes or an object, which it may also read */
    LIBC_WRITES_STRING, /* which has to stay within its member or row */
    LIBC_PRINT_FORMAT,  /* the arguments after it are as it says */
    LIBC_SCAN_FORMAT,
    LIBC_UNSEEN, /* is written, then or later, in ways that no wrapper sees */
};

enum libc_trait {
    LIBC_ALLOCATES = 1 << 0, /* may give the program a block that is for `free` */
    LIBC_OPENS = 1 << 1,     /* returns a new descriptor, FILE or DIR */
    LIBC_INPUT = 1 << 2,     /* reads from a stream or a descriptor */
    LIBC_COPIES = 1 << 3,
    LIBC_APPENDS = 1 << 4,
    LIBC_COMPARES = 1 << 5,
    LIBC_KEEPS = 1 << 6, /* a pointer into an argument may outlast the call, besides its result */
};

enum { LIBC_MOST_ARGUMENTS = 8 };

struct libc_function {
    char name[40];
    bool wrapped;
    unsigned char traits;
    unsigned char roles[LIBC_MOST_ARGUMENTS]; /* of the plain form; none, if it is not wrapped */
};

extern const struct libc_function libc_functions[];
extern const size_t libc_function_count;

/* Each of these takes any spelling, as __builtin___memcpy_chk, __isoc99_scanf, fopen64, __open_2 or
 * fputs_unlocked; or NULL. A function that has no row gives NULL or false. */
const struct libc_function *libc_find(const char *spelling);
bool libc_has_role(const char *spelling, enum libc_role role);
bool libc_has_trait(const char *spelling, enum libc_trait trait);

/* Whether a wrapper notes every byte of the program's that the function gives a value, during the
 * call or later, or there is none. Blocks that libc allocates for itself are not the program's. */
bool libc_writes_are_seen(const char *spelling);

/* The name that a programmer writes. Without a row, that is `spelling` itself. */
const char *libc_name(const char *spelling);
