/* Finds a program as a shell would, and makes sure that it can be checked. */
#pragma once

#include "base/compiler.h"

struct program {
    char **words; /* its name and arguments */
    const char *path;
    bool holds_library; /* it needs no preloading */
    char *refusal;      /* why it is missing or would run unchecked, from malloc; or NULL */
    int status;         /* what a shell would end with for that */
};

struct program program_examine(char **words);

/* The same, but it gives up on a refusal. */
struct program program_find(char **words);

/* The first file of that name on PATH that can be run, else the first that is there, else NULL. */
char *program_search(const char *name);
