#include "cli/cc/line.h"

#include "cli/complain.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SANITIZE "-fsanitize="
enum { NESTED_FILES = 16 };

/* Lists of patterns. */
static const char *const with_operand[] = {
    "-[oxlIDULBTuezAF]", "-M[FTQJ]",  "-include",      "-imacros",     "-isystem",   "-iquote",
    "-idirafter",        "-iprefix",  "-iwithprefix*", "-isysroot",    "-imultilib", "-X[a-z]*",
    "--param",           "--sysroot", "-mllvm",        "-target",      "-aux-info",  "-dumpbase*",
    "-dumpdir",          "-wrapper",  "-specs",        "-include-pch", NULL};
static const char *const stopping[] = {"-[cSEMr]",   "-MM",          "-fsyntax-only", "--compile",
                                       "--assemble", "--preprocess", "--analyze",     NULL};
static const char *const only_reading[] = {"-[EM]", "-MM", "-fsyntax-only", "--preprocess", NULL};
static const char *const static_links[] = {"-static", "--static", "-static-pie", NULL};
static const char *const rival_sanitizers[] = {"*address", "thread",        "memory",
                                               "leak",     "pointer-[cs]*", NULL};
static const char *const headers[] = {"*.h", "*.hh", "*.hpp", "c-header", "c++-header", NULL};
static const char *const sources[] = {"*.[ciC]", "*.cc", "*.cp", "*.c[px+][px+]", "*.CPP",
                                      "*.ii",    "c",    "c++",  "*cpp-output",   NULL};
static const char *const probes[] = {"*CMakeC*Compiler*", "*/CMakeScratch/*", "*/CMakeTmp/*",
                                     "conftest.*", NULL};
static const char *const rival_runtimes[] = {"-l[atl]san", "-lhwasan", NULL};
static const char *const replaced_libraries[] = {
    "-lc", "-lpthread", "-lstdc++", "-lc++", "-lc++abi", "-l[jt][ec]malloc*", "-lmimalloc*", NULL};
static const char *const unhosted[] = {"-ffreestanding", "-nostdlib", "-nostartfiles", NULL};
static const char *const word_sizes[] = {"-m32", "-m64", NULL};

static bool is_among(const char *word, const char *const *patterns)
{
    while (*patterns != NULL && fnmatch(*patterns, word, 0) != 0)
        patterns++;
    return *patterns != NULL;
}

void words_add(struct words *words, const char *word)
{
    words->list = resized(words->list, words->count + 2, sizeof *words->list);
    words->list[words->count++] = (char *)word;
    words->list[words->count] = NULL;
}

void words_add_all(struct words *words, const char *const *more)
{
    for (; *more != NULL; more++)
        words_add(words, *more);
}

/* Splits in place as compilers do: at spaces, minding quotes and backslashes. */
static struct words split(char *text)
{
    struct words words = {0};
    for (char *from = text; *from != '\0';) {
        if (isspace((unsigned char)*from)) {
            from++;
            continue;
        }
        char *to = from;
        words_add(&words, to);
        for (char quote = 0; *from != '\0' && (quote || !isspace((unsigned char)*from)); from++) {
            if (*from == '\\' && from[1] != '\0')
                *to++ = *++from;
            else if (quote ? *from == quote : *from == '"' || *from == '\'')
                quote = quote ? '\0' : *from;
            else
                *to++ = *from;
        }
        from += *from != '\0';
        *to = '\0';
    }
    return words;
}

/* The words of "@file" take its place. As for a compiler, one that cannot be read is a word. */
static void expand(struct words *all, char **words, int depth)
{
    for (; words != NULL && *words != NULL; words++) {
        FILE *file = **words == '@' && depth < NESTED_FILES ? fopen(*words + 1, "r") : NULL;
        if (file == NULL) {
            words_add(all, *words);
            continue;
        }
        char *text = NULL;
        size_t capacity = 0;
        struct words inner =
            getdelim(&text, &capacity, '\0', file) > 0 ? split(text) : (struct words){0};
        fclose(file);
        if (inner.count == 0)
            free(text);
        expand(all, inner.list, depth + 1);
        free(inner.list);
    }
}

static void keep_other_sanitizers(struct compiler_line *line, char *list)
{
    char *rest = NULL;
    for (char *name = strtok_r(list, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        if (is_among(name, rival_sanitizers))
            complain("note: dropped " SANITIZE "%s, which cannot be used beside heapguard", name);
        else
            words_add(&line->kept, formatted(SANITIZE "%s", name));
    }
}

/* Says whether it has dealt with the word. */
static bool drop_conflict(struct compiler_line *line, char *word)
{
    if (strncmp(word, SANITIZE, strlen(SANITIZE)) == 0)
        keep_other_sanitizers(line, word + strlen(SANITIZE));
    else if (is_among(word, static_links))
        complain("note: dropped %s, since heapguard needs the shared C library", word);
    else if (is_among(word, rival_runtimes))
        complain("note: dropped %s, which cannot be used beside heapguard", word);
    else
        return false;
    return true;
}

static void count_file(struct compiler_line *line, const char *name, const char *language)
{
    const char *kind = strcmp(language, "none") == 0 ? name : language;
    /* A header alone is precompiled, and not linked. */
    line->has_input |= !is_among(kind, headers);
    line->sources += is_among(kind, sources);
    line->is_probe |= is_among(name, probes);
}

struct compiler_line compiler_line_read(char **arguments)
{
    struct compiler_line line = {0};
    struct words all = {0};
    const char *language = "none";
    expand(&all, arguments, 0);
    for (size_t i = 0; i < all.count; i++) {
        char *word = all.list[i];
        if (strcmp(word, "-l") == 0 && i + 1 < all.count)
            word = formatted("-l%s", all.list[++i]);
        if (drop_conflict(&line, word))
            continue;
        if (is_among(word, replaced_libraries) && line.first_replaced == NULL)
            line.first_replaced = word;
        words_add(&line.kept, word);
        line.lacks_operand = is_among(word, with_operand) && i + 1 == all.count;
        if (is_among(word, with_operand) && !line.lacks_operand)
            words_add(&line.kept, all.list[++i]);
        if (strncmp(word, "-x", 2) == 0)
            language = word[2] != '\0' ? word + 2 : all.list[i];
        if (is_among(word, word_sizes))
            line.is_32_bit = strcmp(word, "-m64") != 0;
        if (word[0] != '-' || word[1] == '\0')
            count_file(&line, word, language);
        line.has_input |= strncmp(word, "-l", 2) == 0;
        line.stops_early |= is_among(word, stopping);
        line.only_reads |= is_among(word, only_reading);
        line.is_unhosted |= is_among(word, unhosted);
    }
    free(all.list);
    return line;
}
