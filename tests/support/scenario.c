#include "tests/support/scenario.h"

#include <stdio.h>
#include <unistd.h>

static char *source_of(struct scenario scenario)
{
    char *path = NULL;
    ck_assert_int_ge(asprintf(&path, SOURCE_DIR "/tests/programs/scenarios/%s.c", scenario.program),
                     0);
    return path;
}

static const char *or_else(const char *text, const char *otherwise)
{
    return text != NULL ? text : otherwise;
}

const char *scenario_program(struct scenario scenario)
{
    const char *compiler = or_else(scenario.compiler, "gcc");
    unsigned hash = 0;
    for (const char *at = compiler; *at != '\0'; at++)
        hash = hash * 31 + (unsigned char)*at;
    char *path = NULL;
    ck_assert_int_ge(asprintf(&path, "../%s-%x", scenario.program, hash), 0);
    if (access(path, X_OK) != 0)
        must_run("%s -g -w -fno-builtin -D_GNU_SOURCE '%s' -o %s -pthread", compiler,
                 source_of(scenario), path);
    return path;
}

static struct outcome run_scenario(struct scenario scenario, const char *version)
{
    return run("%s exec heapguard run %s -- %s %s %s", or_else(scenario.before, ""),
               or_else(scenario.options, ""), scenario_program(scenario), scenario.name, version);
}

struct outcome run_wrong(struct scenario scenario)
{
    return run_scenario(scenario, "wrong");
}

struct outcome run_corrected(struct scenario scenario)
{
    return run_scenario(scenario, "corrected");
}

static long marked_line(struct scenario scenario, const char *stack)
{
    char opening[128];
    char mark[32];
    snprintf(opening, sizeof opening, "SCENARIO(%s)", scenario.name);
    snprintf(mark, sizeof mark, "<- %s", stack);
    const char *source = read_file(source_of(scenario));
    const char *start = strstr(source, opening);
    const char *found = start != NULL ? strstr(start, mark) : NULL;
    ck_assert_msg(found != NULL, "%s has no %s", scenario.name, mark);
    long line = 1;
    for (const char *at = source; at < found; at++)
        line += *at == '\n';
    return line;
}

void assert_marked_line(const json_t *finding, struct scenario scenario, const char *stack)
{
    json_t *frames = json_object_get(member(finding, "stacks"), stack);
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const char *file = json_string_value(member(json_array_get(frames, i), "file"));
        if (file != NULL && strcmp(file, source_of(scenario)) == 0) {
            long line = number_at(json_array_get(frames, i), "line");
            ck_assert_msg(line == marked_line(scenario, stack), "%s: %s is at line %ld, not %ld",
                          scenario.name, stack, line, marked_line(scenario, stack));
            return;
        }
    }
    ck_abort_msg("%s: no line for %s in %.3000s", scenario.name, stack, json_dumps(finding, 0));
}
