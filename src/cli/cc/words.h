/* The words of a command line. */
#pragma once

#include "base/compiler.h"

/* Always followed by a NULL once it has one word. The words are never freed. */
struct words {
    char **list;
    size_t count;
};

void words_add(struct words *words, const char *word);
void words_add_all(struct words *words, const char *const *more);
#define WORDS_ADD(words, ...) words_add_all(words, (const char *const[]){__VA_ARGS__, NULL})

/* The arguments, with the words of each "@file" in its place. */
struct words words_expand(char **arguments);

/* Whether the word fits one of these shell patterns, which end with a NULL. */
bool word_is_among(const char *word, const char *const *patterns);
