#include "cli/grade/sheet.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/results/results.h"
#include "cli/untrusted.h"
#include "protocol/conversation.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *label, *color, *name;
} marks[] = {
    [VERDICT_PASSED] = {"PASS", "\033[32m", "passed"},
    [VERDICT_FAILED] = {"FAIL", "\033[1;31m", "failed"},
    [VERDICT_UNCHECKED] = {"FAIL", "\033[1;31m", "unchecked"},
};

static void print_inert(FILE *to, const char *string, size_t most)
{
    char line[4 * KIB];
    struct text text = TEXT_OVER(line);
    text_add_escaped(&text, string, strnlen(string, most));
    fputs(line, to);
}

static bool after_empty_line;

static void print_indented(const char *feedback)
{
    char *text = escaped_text(feedback, strlen(feedback));
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == '\n')
        text[--length] = '\0';
    for (char *rest = text, *line; (line = strsep(&rest, "\n")) != NULL;)
        printf("%s%s\n", line[0] != '\0' ? "    " : "", line);
    putchar('\n');
    after_empty_line = true;
    free(text);
}

static void print_details(const char *details)
{
    static char last[FEEDBACK_BYTES];
    if (details[0] == '\0')
        return;
    if (strcmp(details, last) == 0)
        puts("      The report is the same as above.");
    else
        print_indented(details);
    snprintf(last, sizeof last, "%s", details);
}

static void print_verdict(const char *name, const struct run_verdict *verdict)
{
    progress_clear();
    bool colored = options_want_color(isatty(STDOUT_FILENO));
    printf("%s%s%s  ", colored ? marks[verdict->mark].color : "", marks[verdict->mark].label,
           colored ? "\033[0m" : "");
    print_inert(stdout, name, NAME_MAX);
    fputs(verdict->mark != VERDICT_PASSED ? ": " : "", stdout);
    print_inert(stdout, verdict->reason, REASON_BYTES);
    putchar('\n');
    after_empty_line = false;
    print_details(verdict->feedback + verdict->details);
    fflush(stdout);
}

/* The findings, each with the name of its test, and then the verdict. */
static json_t *lines_of(const char *name, const struct run_verdict *verdict,
                        const struct checked *checked, bool rebuilt)
{
    json_t *lines = json_array();
    for (size_t i = 0; checked != NULL && i < checked->findings.count; i++) {
        json_t *finding = checked->findings.each[i].json;
        if (finding != NULL) {
            json_object_set_new(finding, "test", escaped_json(name));
            json_array_append(lines, finding);
            finding_pass_on(finding);
        }
    }
    json_array_append_new(lines, json_pack("{si so ss so sb so}", "format", JSON_FORMAT, "test",
                                           escaped_json(name), "verdict", marks[verdict->mark].name,
                                           "reason", escaped_json(verdict->reason), "rebuilt",
                                           rebuilt, "output", escaped_json(verdict->feedback)));
    return lines;
}

void sheet_enter(struct sheet *sheet, const char *name, const struct run_verdict *verdict,
                 const struct checked *checked, bool rebuilt)
{
    sheet->runs++;
    sheet->passed += verdict->mark == VERDICT_PASSED;
    if (verdict->mark == VERDICT_UNCHECKED && sheet->refusal == NULL)
        sheet->refusal = formatted("%s", verdict->reason);
    print_verdict(name, verdict);
    if (options.log[0] != '\0')
        report_pass_on(verdict->feedback);
    results_add_run(lines_of(name, verdict, checked, rebuilt),
                    checked != NULL ? checked->run.seconds : 0);
}

void sheet_summarize(const struct sheet *sheet)
{
    printf("%s%zu of %zu run%s passed.\n", after_empty_line ? "" : "\n", sheet->passed,
           COUNTED(sheet->runs));
    if (sheet->uncompared > 0)
        printf("The output of %zu run%s was not compared, for lack of a NAME.out file.\n",
               COUNTED(sheet->uncompared));
    if (sheet->started > 0)
        puts(
            sheet->rebuilt == sheet->started
                ? "The program was rebuilt with heapguard cc, so its loads and stores were checked."
                : "The program was not rebuilt, so only its heap was checked. To check more, "
                  "use heapguard build.");
    fflush(stdout);
}
