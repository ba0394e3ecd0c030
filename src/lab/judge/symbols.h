/* The functions in the object that holds a student's code. */
#pragma once

#include "base/compiler.h"

/* A list for the two functions below, from malloc. */
char *symbols_read(const char *object);

bool symbols_define(const char *symbols, const char *function);

/* Rewrites the object as judge/student.h and judge/system.h say. */
bool symbols_rename(const char *symbols, const char *object);
