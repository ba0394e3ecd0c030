/* heapguard report: turns JSON findings into something to read. */
#include "base/options.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/report/formats.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] = N_(
    "Usage: heapguard report [--format=text|editor|sarif|html] FILE...\n"
    "Prints the findings and failed tests that --json=FILE saved. The FILE - is standard input.\n"
    "\n"
    "  text    the reports (the default)\n"
    "  editor  one line for each finding, as file:line: error: message\n"
    "  sarif   SARIF 2.1.0, for GitHub and other code hosts\n"
    "  html    one web page, with source and drawings\n"
    "\n"
    "With several files, as one for each student, text and html also sum up by kind and by file.\n"
    "A line or file that cannot be read is named, the rest is printed, and the status is 2.\n");

static format_printer *format_named(const char *name)
{
    static const struct {
        const char *name;
        format_printer *print;
    } formats[] = {
        {"text", format_text},
        {"editor", format_editor},
        {"sarif", format_sarif},
        {"html", format_html},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcasecmp(name, formats[i].name) == 0)
            return formats[i].print;
    give_up(STATUS_BAD_USAGE, _("--format=%s: the formats are text, editor, sarif and html"), name);
}

int command_report(int argc, char **argv)
{
    static const char format_flag[] = "--format=";
    format_printer *print = format_text;
    size_t count = 0;
    bool flags_end = false;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (flags_end || word[0] != '-' || word[1] == '\0')
            argv[count++] = argv[i];
        else if (flag_is_help(word))
            return fputs(_(usage), stdout) < 0;
        else if (strcmp(word, "--") == 0)
            flags_end = true;
        else if (starts_with(word, format_flag))
            print = format_named(word + strlen(format_flag));
        else
            give_up(STATUS_BAD_USAGE,
                    _("%s: report's only option is --format=text|editor|sarif|html"), word);
    }
    if (count == 0)
        give_up(STATUS_BAD_USAGE, _("report needs a file, as in: heapguard report findings.json"));

    struct inputs inputs = {0};
    for (size_t i = 0; i < count; i++)
        inputs_add_file(&inputs, argv[i]);
    bool damaged = false;
    for (size_t i = 0; i < inputs.count; i++)
        damaged |= inputs.list[i].damaged;
    print(stdout, inputs);
    if (fflush(stdout) != 0 || ferror(stdout))
        give_up(STATUS_BAD_USAGE, _("cannot write the report: %s"), strerror(errno));
    return damaged ? STATUS_BAD_USAGE : EXIT_SUCCESS;
}
