#include "explainer/output/advice.h"

#include "explainer/evidence/inspection.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <inttypes.h>
#include <string.h>

/* NULL if a shell would not read it back as it is, even in quotes. */
static const char *for_a_shell(const char *argument)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    size_t length = strlen(argument);
    if (strlen(string_escape(argument, length)) != length || strchr(argument, '\'') != NULL)
        return NULL;
    return length > 0 && strspn(argument, plain) == length ? argument
                                                           : string_format("'%s'", argument);
}

static const char *command_line(void)
{
    static const char unknown[] = " PROGRAM [ARGUMENT]...";
    const char *arguments = question.surroundings.command_line;
    size_t bytes = question.surroundings.command_line_bytes;
    const char *line = bytes > 0 ? "" : unknown;
    for (size_t at = 0; at < bytes; at += strlen(arguments + at) + 1) {
        const char *argument = for_a_shell(arguments + at);
        if (argument == NULL)
            return unknown;
        line = string_format("%s %s", line, argument);
    }
    return line;
}

/* Adds how to find the line that did some damage. Gives the command that this announces, if any. */
static const char *add_way_to_line(FILE *out, const struct finding *finding)
{
    int64_t watch = finding->block.number;
    if (finding_offset(finding) < 0 && !finding->block.freed)
        watch = -watch;
    /* Threads race for block numbers, a watch that is on already has evidently not helped, and a
     * foreign block has no guard pages. */
    bool can_watch =
        question.is_single_threaded && question.watch != watch && !finding->block.is_foreign;
    if (!question.surroundings.is_rebuilt) {
        sentence_add(out, can_watch
                              ? _("To see the line that did it, build with \"heapguard cc\" in "
                                  "place of gcc or clang, or run this, with the same input:")
                              : _("To see the line that did it, build with \"heapguard cc\" in "
                                  "place of gcc or clang."));
    } else {
        sentence_add(out,
                     _("Code that \"heapguard cc\" did not rebuild, such as a library or the "
                       "kernel, did the write: look at the calls that were given this block."));
        if (can_watch)
            sentence_add(out, _("This may show which, with the same input:"));
    }
    return can_watch ? string_format("heapguard run --watch=%" PRId64 "%s", watch, command_line())
                     : NULL;
}

/* NULL unless there is damage that an earlier write did. */
static const char *earlier_write(const struct diagnosis *diagnosis)
{
    if (diagnosis_string_was_overrun(diagnosis))
        return _("An earlier line wrote this string past the end.");
    if (diagnosis_start_was_overrun(diagnosis))
        return _("An earlier line wrote before the start.");
    if (diagnosis_fence_came_late(diagnosis))
        return diagnosis->call[0] != '\0' ? _("The bytes just past the end had already been "
                                              "overwritten, by this call or an earlier line.")
                                          : _("The bytes just past the end had already been "
                                              "overwritten, by an earlier write.");
    return diagnosis->finding->evidence == EVIDENCE_DAMAGE ? "" : NULL;
}

static void add_for_damage(FILE *out, const struct diagnosis *diagnosis)
{
    const char *opening = earlier_write(diagnosis);
    if (opening == NULL)
        return;
    struct draft paragraph;
    fputs(opening, draft_open(&paragraph));
    const char *command = add_way_to_line(paragraph.out, diagnosis->finding);
    style_wrap(out, 0, 0, draft_close(&paragraph));
    if (command != NULL) {
        fputs("  ", out);
        style_add(out, INK_STRONG, command);
        fputs("\n", out);
    }
}

/* Why the stack's lead has no source line under it, if the user can mend that; or NULL. */
static const char *missing_source(const struct stack *stack, bool is_leak)
{
    const struct location *lead = lead_of(stack);
    if (lead->owner != OWNER_USER)
        return is_leak ? _("All of these calls are in the system's code. To see further out, raise "
                           "--frames; for a program that is not yours, use --leaks=off.")
                       : NULL;
    if (lead->binary == NULL && lead->line == 0)
        return string_format(_("%s has been rebuilt or removed since the program started, so its "
                               "lines cannot be shown. Run the program again."),
                             words_path(lead->module));
    struct scope scope;
    if (lead->line == 0 && location_scope(lead, &scope) && scope.file != NULL)
        return string_format(_("This code is in %s, but the optimiser merged it from several "
                               "lines. To see which, build with -O0."),
                             words_path(scope_path(&scope)));
    if (lead->line == 0)
        return _("To see file names, lines and variables here, compile with -g.");
    if (stack->source == SOURCE_NEWER)
        return string_format(_("%s has changed since the program was built, so its lines may have "
                               "moved. Build it again."),
                             words_path(lead->file));
    if (stack->source == SOURCE_MISSING)
        return string_format(_("%s could not be read. With the source in place, this report shows "
                               "its lines and their variables."),
                             words_path(lead->file));
    return NULL;
}

void advice_add(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *first = diagnosis->fault != NULL ? diagnosis->fault : diagnosis->alloc;
    const char *missing =
        first != NULL ? missing_source(first, diagnosis->finding->kind == KIND_LEAK) : NULL;
    add_for_damage(out, diagnosis);
    if (missing != NULL)
        style_wrap(out, 0, 0, missing);
}
