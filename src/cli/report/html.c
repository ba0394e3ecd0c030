/* One page that needs no other file, and runs no script. */
#include "cli/report/formats.h"

#include "cli/complain.h"
#include "cli/report/markup.h"
#include "cli/report/summary.h"

#include <stdio.h>
#include <stdlib.h>

enum { CAUSES_SHOWN = 10, MOST_LEFT_OPEN = 20, WIDEST_BAR = 120 };

static const char head[] =
    "<meta charset=utf-8>\n"
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
    "style-src 'unsafe-inline'\">\n"
    "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
    "<style>\n"
    ":root{color-scheme:light dark;--red:#c62828;--amber:#a86400;--blue:#4a7fc1;--line:#8884}\n"
    "@media(prefers-color-scheme:dark){:root{--red:#ff8a80;--amber:#ffc46b}}\n"
    "body{font:16px/1.45 system-ui,sans-serif;max-width:76rem;margin:2rem auto;padding:0 1rem;"
    "overflow-wrap:break-word}\n"
    "table{border-collapse:collapse;width:100%}\n"
    "th,td{text-align:left;vertical-align:top;padding:.3rem .6rem;"
    "border-bottom:1px solid var(--line)}\n"
    "@media(min-width:40rem){td:first-child{white-space:nowrap}}\n"
    ".bar{display:inline-block;height:.7em;margin-right:.5em;background:var(--blue)}\n"
    "summary{font-weight:600;cursor:pointer;padding:.4rem "
    "0;position:sticky;top:0;background:Canvas}\n"
    "summary small{font-weight:400;opacity:.75}\n"
    "article{border:1px solid var(--line);border-left:4px solid var(--tone);border-radius:4px;"
    "margin:.8rem 0;padding:0 min(1rem,2vw);--tone:var(--red)}\n"
    "article.warning{--tone:var(--amber)}\n"
    "h3{font-size:1rem;margin:.8rem 0 .2rem}h3 b{color:var(--tone)}\n"
    "pre{font-size:.85rem;white-space:pre-wrap}\n"
    "mark{background:#e5393530;color:inherit}\n"
    "svg{display:block;max-width:640px;margin-top:.6rem;font-size:13px;fill:currentColor}\n"
    ".object{fill:#4a7fc155;stroke:var(--blue)}.freed{fill:#8883;stroke:#888;stroke-dasharray:4}\n"
    ".wrong{fill:var(--red)}.fine{fill:var(--blue)}path{stroke:var(--line)}\n"
    ".wide{overflow:auto;max-height:85vh;border:1px solid var(--line)}\n"
    ".marks{border-collapse:separate;border-spacing:0;font-size:.9rem}\n"
    ".marks th{position:sticky;background:Canvas;white-space:nowrap}\n"
    ".marks thead th{top:0;z-index:1}.marks tfoot th{bottom:0}\n"
    ".marks "
    "th:first-child{left:0;white-space:normal;min-width:min(14rem,30vw);overflow-wrap:anywhere}\n"
    ".marks thead th:first-child,.marks tfoot th:first-child{z-index:2}\n"
    ".marks td,.marks th+th{text-align:center;white-space:nowrap}\n"
    ".marks td a{display:block;margin:-.3rem -.6rem;padding:.3rem .6rem}.marks a{color:inherit}\n"
    ".failed{background:#e5393540}.partly,.noted{background:#ffb30040}\n"
    "section p{margin:.5rem "
    "0}.again{padding-left:1rem}section:target>p:first-child{background:#4a7fc133}\n"
    "section{scroll-margin-top:4rem}section>pre{margin-left:1rem}\n"
    "@media(max-width:40rem){table{font-size:.85rem}th,td{padding:.3rem}.marks td "
    "a{margin:-.3rem}}\n"
    "</style>\n";

static void print_spread(FILE *to, const struct mistake *mistake, size_t inputs)
{
    fprintf(
        to,
        "<td style=white-space:nowrap><span class=bar style=width:calc(%zu*min(1px,.1vw))></span>",
        1 + WIDEST_BAR * mistake->inputs / inputs);
    markup(to, "", "", _("%zu of %zu"), mistake->inputs, inputs);
}

static void open_table(FILE *to, const char *title, const char *first, const char *second,
                       const char *third)
{
    markup(to, "<h2>", "</h2>\n", "%s", title);
    markup(to, "<table><tr><th>", "", "%s", first);
    markup(to, "<th>", "", "%s", second);
    markup(to, "<th>", "\n", "%s", third);
}

static void print_mistakes(FILE *to, struct inputs inputs, const char *who)
{
    struct mistakes kinds = summary_by_kind(inputs), causes = summary_by_hint(inputs);
    if (kinds.count > 0)
        open_table(to, _("Commonest mistakes"), _("Kind"), who, _("Findings"));
    for (size_t i = 0; i < kinds.count; i++) {
        markup(to, "<tr><td>", "", "%s", kinds.list[i].example->kind);
        print_spread(to, &kinds.list[i], inputs.count);
        fprintf(to, "<td>%zu%s\n", kinds.list[i].findings, i + 1 == kinds.count ? "</table>" : "");
    }
    size_t shown = min_size(causes.count, CAUSES_SHOWN);
    if (shown > 0)
        open_table(to, _("Likely causes"), _("Hint"), who, _("For example"));
    for (size_t i = 0; i < shown; i++) {
        markup(to, "<tr><td>", "", "%s", causes.list[i].example->hint_id);
        print_spread(to, &causes.list[i], inputs.count);
        markup(to, "<td>", i + 1 == shown ? "</table>\n" : "\n", "%s",
               causes.list[i].example->hint ?: "");
    }
    free(kinds.list);
    free(causes.list);
}

static void print_input(FILE *to, const struct input *input, size_t number, bool open)
{
    size_t errors = summary_errors(input), warnings = input->count - errors;
    fprintf(to, "<details id=s%zu%s>", number, open ? " open" : "");
    markup(to, "<summary>", " <small>", "%s", input->name);
    markup(to, "", "", ngettext("%zu error", "%zu errors", errors), errors);
    if (warnings > 0)
        markup(to, ", ", "", ngettext("%zu warning", "%zu warnings", warnings), warnings);
    struct mistakes kinds = summary_by_kind((struct inputs){(struct input *)input, .count = 1});
    for (size_t i = 0; i < kinds.count; i++)
        markup(to, "", "", i == 0 ? _(": %s") : ", %s", kinds.list[i].example->kind);
    free(kinds.list);
    summary_print_remarks(to, input);
    fputs("</small></summary>\n", to);
    markup_details(to, input, number);
    fputs("</details>\n", to);
}

void format_html(FILE *to, struct inputs inputs)
{
    size_t findings = 0, graded = 0;
    for (size_t i = 0; i < inputs.count; i++) {
        findings += inputs.list[i].count;
        graded += inputs.list[i].test_count > 0;
    }
    /* TRANSLATORS: the code of your language, for the page's lang attribute. */
    markup(to, "<!doctype html>\n<html lang=\"", "\">\n", "%s", _("en"));
    fputs(head, to);
    markup(to, "<title>", "</title>\n", _("heapguard report"));
    markup(to, "<h1>", "</h1>\n", _("heapguard report"));
    if (inputs.notice != NULL)
        markup(to, "<p><mark><b>", "</b></mark></p>\n", "%s", inputs.notice);
    markup(to, "<p>", " ",
           graded > 0 ? ngettext("%zu submission was graded.", "%zu submissions were graded.",
                                 inputs.count)
                      : ngettext("%zu file was read.", "%zu files were read.", inputs.count),
           inputs.count);
    markup(to, "", "</p>\n", ngettext("There is %zu finding.", "There are %zu findings.", findings),
           findings);
    if (inputs.count > 1)
        print_mistakes(to, inputs, graded > 0 ? _("Submissions") : _("Files"));
    if (graded > 0)
        markup_marks(to, inputs);
    if (inputs.count > 1)
        markup(to, "<h2>", "</h2>\n", "%s", graded > 0 ? _("By submission") : _("By file"));
    /* Not every browser follows a link into what is folded. */
    for (size_t i = 0; i < inputs.count; i++)
        if (inputs.list[i].test_count == 0 || inputs.list[i].damaged ||
            summary_has_news(&inputs.list[i]))
            print_input(to, &inputs.list[i], i,
                        graded > 0 || inputs.count == 1 || findings <= MOST_LEFT_OPEN);
    fputs("</html>\n", to);
}
