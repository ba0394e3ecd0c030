#include "cli/cc/line.h"

#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SANITIZE "-fsanitize="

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
static const char *const objects[] = {"*.o", NULL};
static const char *const headers[] = {"*.h", "*.hh", "*.hpp", "c-header", "c++-header", NULL};
static const char *const sources[] = {"*.[ciC]", "*.cc", "*.cp", "*.c[px+][px+]", "*.CPP",
                                      "*.ii",    "c",    "c++",  "*cpp-output",   NULL};
/* Where CMake, Meson and configure try the compiler out. */
static const char *const probe_folders[] = {"*/CMakeFiles/*/CompilerId*", "*/CMakeScratch/*",
                                            "*/CMakeTmp?(/*)", "*/meson-private?(/*)", NULL};
static const char *const probe_files[] = {"*/CMakeScratch/*", "*/CMakeTmp/*", "*/meson-private/*",
                                          "conftest.*",       "/dev/null",    NULL};
static const char *const rival_runtimes[] = {"-l[atl]san", "-lhwasan", NULL};
static const char *const replaced_libraries[] = {
    "-lc", "-lpthread", "-lstdc++", "-lc++", "-lc++abi", "-l[jt][ec]malloc*", "-lmimalloc*", NULL};
static const char *const unhosted[] = {"-ffreestanding", "-nostdlib", "-nostartfiles", NULL};
static const char *const word_sizes[] = {"-m32", "-m64", NULL};

bool line_takes_operand(const char *word)
{
    return word_is_among(word, with_operand);
}

static void say_dropped(const char *flag)
{
    complain(_("note: dropped %s, which cannot be used beside heapguard"), flag);
}

static void keep_other_sanitizers(struct line *line, char *list)
{
    char *rest = NULL;
    for (char *name = strtok_r(list, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        if (word_is_among(name, rival_sanitizers))
            say_dropped(formatted(SANITIZE "%s", name));
        else
            words_add(&line->kept, formatted(SANITIZE "%s", name));
    }
}

/* Says whether it has dealt with the word. */
static bool drop_conflict(struct line *line, char *word)
{
    if (strncmp(word, SANITIZE, strlen(SANITIZE)) == 0)
        keep_other_sanitizers(line, word + strlen(SANITIZE));
    else if (word_is_among(word, static_links))
        complain(_("note: dropped %s, since heapguard needs the shared C library"), word);
    else if (word_is_among(word, rival_runtimes))
        say_dropped(word);
    else
        return false;
    return true;
}

static void count_file(struct line *line, const char *name, const char *language)
{
    const char *kind = strcmp(language, "none") == 0 ? name : language;
    /* A header alone is precompiled, and not linked. */
    line->has_input |= !word_is_among(kind, headers);
    line->sources += word_is_among(kind, sources);
    line->has_header |= word_is_among(kind, headers);
    line->is_probe |= word_is_among(name, probe_files);
    line->reads_stdin |= strcmp(name, "-") == 0;
    if (word_is_among(kind, objects))
        words_add(&line->objects, name);
}

static bool is_in_probe_folder(void)
{
    char *folder = getcwd(NULL, 0);
    bool found = folder != NULL && word_is_among(folder, probe_folders);
    free(folder);
    return found;
}

struct line line_read(char **arguments)
{
    struct line line = {.output = "a.out", .is_probe = is_in_probe_folder()};
    struct words all = words_expand(arguments);
    const char *language = "none";
    for (size_t i = 0; i < all.count; i++) {
        char *word = all.list[i];
        if (strcmp(word, "-l") == 0 && i + 1 < all.count)
            word = formatted("-l%s", all.list[++i]);
        if (drop_conflict(&line, word))
            continue;
        if (word_is_among(word, replaced_libraries) && line.first_replaced == NULL)
            line.first_replaced = word;
        words_add(&line.kept, word);
        line.lacks_operand = line_takes_operand(word) && i + 1 == all.count;
        if (line_takes_operand(word) && !line.lacks_operand)
            words_add(&line.kept, all.list[++i]);
        if (strncmp(word, "-x", 2) == 0)
            language = word[2] != '\0' ? word + 2 : all.list[i];
        if (strncmp(word, "-o", 2) == 0)
            line.output = word[2] != '\0' ? word + 2 : all.list[i];
        if (word_is_among(word, word_sizes))
            line.is_32_bit = strcmp(word, "-m64") != 0;
        if (word[0] != '-' || word[1] == '\0')
            count_file(&line, word, language);
        line.has_input |= strncmp(word, "-l", 2) == 0;
        line.stops_early |= word_is_among(word, stopping);
        line.only_reads |= word_is_among(word, only_reading);
        line.is_unhosted |= word_is_among(word, unhosted);
    }
    line.is_probe |= line.reads_stdin && strcmp(line.output, "/dev/null") == 0;
    free(all.list);
    return line;
}
