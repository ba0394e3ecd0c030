/* The parts of a charge's text. Each starts with a blank line. */
#pragma once

#include "lab/judge/rule.h"

/* In the shell's language and in C, with what each gave. */
void evidence_print_calls(FILE *stream, const struct exam *exam, const struct trial *trial);

/* The blocks as the last call left them, or as it found them if it did not return. */
void evidence_print_picture(FILE *stream, bool colored, const struct trial *trial,
                            const struct fault *fault);

/* Frames as the library's JSON has them, and the source of the first. */
void evidence_print_stack(FILE *stream, const json_t *frames, const char *lead);

/* A report of the library's, less its headline. */
void evidence_print_report(FILE *stream, const char *report, const char *program);
