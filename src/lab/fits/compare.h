/* Replays a history under each policy, and shows how they did. */
#pragma once

#include "lab/fits/history.h"

/* Prints the table, and draws the picture if `svg_path` is not NULL. */
void compare_policies(const struct history *history, const char *subject, size_t arena_bytes,
                      const char *svg_path);
