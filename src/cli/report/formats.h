/* The formats of `heapguard report`. Each prints all the findings on stdout. */
#pragma once

#include "cli/report/input.h"

void format_text(struct inputs inputs);
void format_editor(struct inputs inputs);
void format_sarif(struct inputs inputs);
void format_html(struct inputs inputs);
