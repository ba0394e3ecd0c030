/* The parts of a violation's text. Each starts with a blank line. */
#pragma once

#include "lab/judge/rule.h"

/* In the shell's language and in C, with what each gave. */
void evidence_print_calls(FILE *stream, const struct judge *judge, const struct trial *trial);

/* The blocks as the last call left them, or as it found them if it did not return. */
void evidence_print_picture(FILE *stream, bool colored, const struct trial *trial,
                            const struct failure *failure);

/* Frames as the library's JSON has them, and the source of the first. */
void evidence_print_stack(FILE *stream, const json_t *frames, bool is_store);

/* A report of the library's, less its headline. */
void evidence_print_report(FILE *stream, const char *report, const char *program);
