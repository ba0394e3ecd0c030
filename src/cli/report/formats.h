/* The formats of `heapguard report`, and of the marks of `heapguard grade`. */
#pragma once

#include "cli/report/input.h"

typedef void format_printer(FILE *to, struct inputs inputs);

format_printer format_text, format_editor, format_sarif, format_html, format_csv;
