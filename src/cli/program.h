/* Finds a program as a shell would, and makes sure that it can be checked. */
#pragma once

#include "base/compiler.h"

struct program {
    char **words; /* its name and arguments */
    const char *path;
    bool holds_library; /* it needs no preloading */
};

/* Gives up, with the cause and a shell's status, on one that is missing or would run unchecked. */
struct program program_find(char **words);

/* The first file of that name on PATH that can be run, else the first that is there, else NULL. */
char *program_search(const char *name);
