#include "lab/judge/symbols.h"

#include "cli/complain.h"
#include "lab/harness/student.h"
#include "lab/judge/tool.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NAME_OF(type, name, ...) #name,
static const char *const student_functions[] = {STUDENT_FUNCTIONS(NAME_OF)};

/* Calls that go to the player, unless the student has defined the function. */
static const char *const detours[][2] = {
    {"sbrk", "player_sbrk"},     {"brk", "player_brk"},       {"mmap", "player_mmap"},
    {"mmap64", "player_mmap64"}, {"munmap", "player_munmap"}, {"mremap", "player_mremap"},
};

/* What earlier editions of the mem.h course call these functions. */
static const char *const older_names[][2] = {
    {"get_memory_adr", "mem_space_get_addr"}, {"get_memory_size", "mem_space_get_size"},
    {"mem_fit", "mem_set_fit_handler"},       {"mem_fit_first", "mem_first_fit"},
    {"mem_fit_best", "mem_best_fit"},         {"mem_fit_worst", "mem_worst_fit"},
};

/* Each name stands between two newlines. */
char *symbols_read(const char *object)
{
    char *listing = formatted("%s.names", object);
    struct tool_line command = {0};
    TOOL_ADD(&command, "readelf", "--syms", "--wide", object);
    FILE *file = tool_run(command, listing) ? fopen(listing, "re") : NULL;
    if (file == NULL)
        give_up(STATUS_CANNOT_RUN, "readelf cannot list the symbols of %s", object);
    char *names = NULL;
    size_t length = 0;
    FILE *list = open_memstream(&names, &length);
    fputc('\n', list);
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, file) > 0;)
        if (fnmatch("* FUNC +( )@(GLOBAL|WEAK) *", line, FNM_EXTMATCH) == 0 &&
            strstr(line, " UND ") == NULL)
            fputs(strrchr(line, ' ') + 1, list);
    fclose(list);
    fclose(file);
    free(line);
    free(listing);
    return names;
}

static bool is_listed(const char *name, const char *names)
{
    char *line = formatted("\n%s\n", name);
    bool found = strstr(names, line) != NULL;
    free(line);
    return found;
}

/* What the student's code calls that function, or NULL if it has none. */
static const char *their_name(const char *name, const char *names)
{
    if (is_listed(name, names))
        return name;
    for (size_t i = 0; i < COUNT_OF(older_names); i++)
        if (strcmp(older_names[i][1], name) == 0 && is_listed(older_names[i][0], names))
            return older_names[i][0];
    return NULL;
}

bool symbols_define(const char *symbols, const char *function)
{
    return their_name(function, symbols) != NULL;
}

bool symbols_rename(const char *symbols, const char *object)
{
    struct tool_line command = {0};
    static const char keep_theirs[] = "--keep-global-symbol=" STUDENT_PREFIX "*";
    TOOL_ADD(&command, "objcopy", "--wildcard", keep_theirs, object);
    for (size_t i = 0; i < COUNT_OF(student_functions); i++) {
        const char *name = their_name(student_functions[i], symbols);
        if (name != NULL)
            TOOL_ADD(&command, formatted("--redefine-sym=%s=" STUDENT_PREFIX "%s", name,
                                         student_functions[i]));
    }
    for (size_t i = 0; i < COUNT_OF(detours); i++)
        TOOL_ADD(&command, formatted("--redefine-sym=%s=%s", detours[i][0], detours[i][1]));
    return tool_run(command, NULL);
}
