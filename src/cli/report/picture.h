/* Draws a block or variable, and the bytes that the program touched, as SVG inside a page. */
#pragma once

#include "cli/report/record.h"

/* Prints nothing for a finding that has no such bytes. */
void picture_print(const struct record *record);
