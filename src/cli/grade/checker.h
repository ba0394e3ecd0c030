/* NAME.check: the teacher's program that judges an output. It runs without heapguard. */
#pragma once

#include "cli/grade/feedback.h"

enum output_answer { ANSWER_NOT_JUDGED, ANSWER_RIGHT, ANSWER_WRONG, ANSWER_CHECKER_FAILED };

/* The command that runs the file from any folder, whose `text` has been decoded. Gives up with
 * STATUS_BAD_USAGE if there can be none. */
char **checker_command(const char *path, struct text text);

/* Adds what it prints to the feedback. */
enum output_answer checker_judge(char **command, struct text output, struct feedback *feedback);
