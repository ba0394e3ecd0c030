/* heapguard explain: what a kind of finding means, with a wrong and a right example. */
#include "cli/commands.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/explain/lessons.h"
#include "cli/flags.h"

#include <stdio.h>
#include <string.h>

static const struct lesson *const subjects[] = {
    heap_lessons, variable_lessons, crash_lessons, thread_lessons, undefined_lessons,
};

static const struct lesson *lesson_of(enum kind kind)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(subjects) && subjects[i][kind].summary == NULL)
        i++;
    return &subjects[i][kind];
}

static void list_kinds(FILE *stream)
{
    fputs(_("Usage: heapguard explain [KIND]\n\n"
            "Says what a kind of finding means, with a wrong and a right example. The kinds:\n\n"),
          stream);
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        fprintf(stream, "  %-20s %s\n", kind_name(kind), _(lesson_of(kind)->summary));
}

static void print_example(const char *label, const char *code)
{
    printf("\n%s\n", label);
    for (const char *end; (end = strchr(code, '\n')) != NULL; code = end + 1)
        printf("    %.*s\n", (int)(end - code), code);
}

static enum kind kind_typed(const struct text *name)
{
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        if (strcmp(name->bytes, _(kind_title(kind))) == 0)
            return kind;
    return kind_named(name->bytes, name->length);
}

int command_explain(int argc, char **argv)
{
    if (argc < 2 || flag_is_help(argv[1])) {
        list_kinds(stdout);
        return 0;
    }
    /* A report's heading has the name as several words, and may be typed that way. */
    char buffer[KIB];
    struct text name = TEXT_OVER(buffer);
    for (int i = 1; i < argc; i++) {
        text_add(&name, i > 1 ? " " : "");
        text_add(&name, argv[i]);
    }
    enum kind kind = kind_typed(&name);
    if (kind == KIND_COUNT) {
        complain(_("'%s' is not a kind of finding"), name.bytes);
        list_kinds(stderr);
        return STATUS_BAD_USAGE;
    }
    const struct lesson *lesson = lesson_of(kind);
    printf(_("%s: %s"), kind_name(kind), _(lesson->summary));
    printf("\n\n%s", _(lesson->meaning));
    print_example(_("Wrong:"), _(lesson->wrong));
    print_example(_("Right:"), lesson->right);
    if (lesson->needs != NULL)
        printf(_("\nheapguard finds this kind of mistake when you use \"%s\".\n"), lesson->needs);
    return 0;
}
