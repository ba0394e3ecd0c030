/* Phrases that several parts of a report use. All text from the program comes out escaped. */
#pragma once

#include "base/text.h"
#include "runtime/report/dossier.h"

/* For "%zu byte%s". */
#define COUNTED(count) (size_t)(count), (count) == 1 ? "" : "s"

/* A name or an expression from the program, cut short with "..." if it is very long. */
void words_add_name(struct text *text, const char *name);

/* The same, for a "%s". It lasts for the next few calls. */
const char *words_name(string_id name);

/* From the current folder, if it lies below. */
void words_add_path(struct text *text, const char *path);

/* "names.c:9", or without a line, "names+0x11a2". */
void words_add_position(struct text *text, const struct place *place);

/* "names.c:9 in copy_name". */
void words_add_place(struct text *text, const struct place *place);

bool words_is_in_name(char letter);

/* Whether `word` stands in `text`, and not as a part of a longer name. */
bool words_include(const char *text, const char *word);
