/* One page that needs no other file, and runs no script. */
#include "cli/report/formats.h"

#include "cli/report/markup.h"
#include "cli/report/summary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CAUSES_SHOWN = 10, MOST_LEFT_OPEN = 20 };

static const char head[] =
    "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n"
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
    "style-src 'unsafe-inline'\">\n"
    "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
    "<title>heapguard report</title>\n<style>\n"
    ":root{color-scheme:light dark;--red:#c62828;--amber:#a86400;--blue:#4a7fc1;--line:#8884}\n"
    "@media(prefers-color-scheme:dark){:root{--red:#ff8a80;--amber:#ffc46b}}\n"
    "body{font:16px/1.45 system-ui,sans-serif;max-width:58rem;margin:2rem auto;padding:0 1rem;"
    "overflow-wrap:break-word}\n"
    "table{border-collapse:collapse;width:100%}\n"
    "th,td{text-align:left;vertical-align:top;padding:.3rem .6rem;"
    "border-bottom:1px solid var(--line)}\n"
    "td:first-child{white-space:nowrap}\n"
    ".bar{display:inline-block;height:.7em;margin-right:.5em;background:var(--blue)}\n"
    "summary{font-weight:600;cursor:pointer;padding:.4rem 0}\n"
    "summary small{font-weight:400;opacity:.75}\n"
    "article{border:1px solid var(--line);border-left:4px solid var(--tone);border-radius:4px;"
    "margin:.8rem 0;padding:0 1rem;--tone:var(--red)}\n"
    "article.warning{--tone:var(--amber)}\n"
    "h3{font-size:1rem;margin:.8rem 0 .2rem}h3 b{color:var(--tone)}\n"
    "pre{font-size:.85rem;white-space:pre-wrap}\n"
    "mark{background:#e5393530;color:inherit}\n"
    "svg{display:block;max-width:640px;margin-top:.6rem;font-size:13px;fill:currentColor}\n"
    ".object{fill:#4a7fc155;stroke:var(--blue)}.freed{fill:#8883;stroke:#888;stroke-dasharray:4}\n"
    ".wrong{fill:var(--red)}.fine{fill:var(--blue)}path{stroke:var(--line)}\n"
    "</style>\n<h1>heapguard report</h1>\n";

static void print_count(size_t count, const char *noun)
{
    printf("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

static void print_spread(const struct mistake *mistake, size_t inputs)
{
    printf("<td style=white-space:nowrap><span class=bar style=width:%zupx></span>%zu of %zu",
           1 + 120 * mistake->inputs / inputs, mistake->inputs, inputs);
}

static void print_mistakes(struct inputs inputs)
{
    struct mistakes kinds = summary_by_kind(inputs), causes = summary_by_hint(inputs);
    if (kinds.count > 0)
        puts("<h2>Commonest mistakes</h2>\n<table><tr><th>Kind<th>Files<th>Findings");
    for (size_t i = 0; i < kinds.count; i++) {
        markup("<tr><td>", kinds.list[i].example->kind, "");
        print_spread(&kinds.list[i], inputs.count);
        printf("<td>%zu%s\n", kinds.list[i].findings, i + 1 == kinds.count ? "</table>" : "");
    }
    size_t shown = min_size(causes.count, CAUSES_SHOWN);
    if (shown > 0)
        puts("<h2>Likely causes</h2>\n<table><tr><th>Hint<th>Files<th>For example");
    for (size_t i = 0; i < shown; i++) {
        markup("<tr><td>", causes.list[i].example->hint_id, "");
        print_spread(&causes.list[i], inputs.count);
        markup("<td>", causes.list[i].example->hint ?: "", i + 1 == shown ? "</table>\n" : "\n");
    }
    free(kinds.list);
    free(causes.list);
}

/* All but the headline, which ends at the first empty line. */
static void print_report(const struct record *record)
{
    char *report = record_text(record);
    const char *gap = strstr(report, "\n\n");
    fputs("<pre>", stdout);
    for (const char *line = gap != NULL ? gap + 2 : ""; *line != '\0';) {
        size_t length = strcspn(line, "\n");
        bool marked = line[strspn(line, " ")] == '>';
        fputs(marked ? "<mark>" : "", stdout);
        markup_bytes(line, length);
        puts(marked ? "</mark>" : "");
        line += length + 1;
    }
    fputs("</pre>", stdout);
    free(report);
}

static void print_finding(const struct record *record)
{
    fputs(record->warning ? "<article class=warning><h3><b>warning: " : "<article><h3><b>", stdout);
    markup("", record->kind, ":</b> ");
    markup("", record->message, "</h3>\n");
    picture_print(record);
    print_report(record);
    puts("</article>");
}

static void print_input(const struct input *input, bool open)
{
    size_t errors = summary_errors(input);
    markup(open ? "<details open><summary>" : "<details><summary>", input->name, " <small>");
    print_count(errors, "error");
    if (errors < input->count) {
        fputs(", ", stdout);
        print_count(input->count - errors, "warning");
    }
    struct mistakes kinds = summary_by_kind((struct inputs){(struct input *)input, 1});
    for (size_t i = 0; i < kinds.count; i++)
        markup(i == 0 ? ": " : ", ", kinds.list[i].example->kind, "");
    free(kinds.list);
    summary_print_remarks(input);
    puts("</small></summary>");
    for (size_t i = 0; i < input->count; i++)
        print_finding(&input->records[i]);
    puts("</details>");
}

void format_html(struct inputs inputs)
{
    size_t findings = 0;
    for (size_t i = 0; i < inputs.count; i++)
        findings += inputs.list[i].count;
    printf("%s<p>", head);
    print_count(findings, "finding");
    fputs(" in ", stdout);
    print_count(inputs.count, "file");
    puts(".</p>");
    if (inputs.count > 1) {
        print_mistakes(inputs);
        puts("<h2>By file</h2>");
    }
    for (size_t i = 0; i < inputs.count; i++)
        print_input(&inputs.list[i], inputs.count == 1 || findings <= MOST_LEFT_OPEN);
    puts("</html>");
}
