/* `heapguard report` turns saved findings into each format. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <libxml/HTMLparser.h>
#include <libxml/xpath.h>

#define RELEASED "\"$SOURCE/tests/stored/findings-1.json\""

static void save_an_overflow(void)
{
    write_file("my names.c", "#include <stdlib.h>\n"
                             "#include <string.h>\n"
                             "int main(int count, char **words) {\n"
                             "    char *copy = malloc(strlen(words[1]));\n"
                             "    strcpy(copy, words[1]);\n"
                             "}\n");
    must_run("gcc -g -fno-builtin 'my names.c' && "
             "heapguard run --json=saved.json --log=seen.txt --exit-code=0 ./a.out Alice");
}

static json_t *sarif_of(const char *files)
{
    json_t *log = json_loads(must_run("heapguard report --format=sarif %s", files).out, 0, NULL);
    ck_assert_str_eq(string_at(log, "version"), "2.1.0");
    return member(log, "runs.0");
}

static const char *in_page(const char *page, const char *path)
{
    xmlDoc *document = htmlReadDoc((const xmlChar *)page, NULL, "UTF-8", HTML_PARSE_NOERROR);
    xmlXPathObject *value = xmlXPathEval((const xmlChar *)path, xmlXPathNewContext(document));
    return (const char *)xmlXPathCastToString(value);
}

TEST(an_editor_line_names_the_guilty_line)
{
    save_an_overflow();
    ck_assert_str_eq(must_run("heapguard report --format=editor saved.json").out,
                     "my names.c:5: error: strcpy wrote 6 bytes into a block of 5 "
                     "[heap-overflow]\n");
}

TEST(sarif_has_the_rule_the_line_and_the_allocation)
{
    save_an_overflow();
    json_t *log = sarif_of("saved.json");
    ck_assert_str_eq(string_at(log, "tool.driver.rules.0.id"), "heap-overflow");
    ck_assert_str_eq(string_at(log, "results.0.level"), "error");
    json_t *place = member(log, "results.0.locations.0.physicalLocation");
    ck_assert_str_eq(string_at(place, "artifactLocation.uri"), "my%20names.c");
    ck_assert_int_eq(number_at(place, "region.startLine"), 5);
    ck_assert_int_eq(
        number_at(log, "results.0.relatedLocations.0.physicalLocation.region.startLine"), 4);
}

TEST(the_page_has_the_source_and_a_drawing)
{
    save_an_overflow();
    const char *page = must_run("heapguard report --format=html saved.json").out;
    assert_contains(in_page(page, "string(//mark)"), "strcpy(copy, words[1]);");
    assert_contains(in_page(page, "string(//svg)"), "block #1, 5 bytes");
    assert_contains(in_page(page, "string(//svg)"), "bytes 0 to 5");
    ck_assert_str_eq(in_page(page, "count(//@src | //@href | //script)"), "0");
}

static const char *const savings[] = {
    "cat",
    "jq .",
    "jq -s .",
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "sed 's/^/\\xEF\\xBB\\xBF/'",
    "iconv -t UTF-16",
    "head -c -1",
};

TEST_EACH(released_findings_open_whole_however_they_were_saved, COUNT_OF(savings))
{
    const char *text = must_run("%s < " RELEASED " | heapguard report -", savings[_i]).out;
    assert_contains(text, "heapguard: warning: uninitialized-read: the program read 4 bytes");
    assert_contains(text, "list_free_then_next.c:28 in free_list");
    assert_contains(text, "freed at /tmp/example/list_free_then_next.c:27 in free_list");
    assert_contains(text, "heapguard: leak: 80 bytes in 5 blocks were never freed");
    assert_contains(text, "Allocate strlen(text) + 1.");
    assert_lacks(text, "_start");
}

TEST(a_finding_with_no_report_shows_source_but_no_other_file)
{
    write_file("a.c", "first\nsecond\n");
    write_file("marks.csv", "secret\n");
    write_file("old.json",
               "{\"kind\": \"leak\", \"stacks\": {\"alloc\": [{\"file\": \"a.c\", \"line\": 2}]}}\n"
               "{\"kind\": \"leak\", \"stacks\": {\"alloc\": [{\"file\": \"marks.csv\", "
               "\"line\": 1}]}}\n");
    const char *text = must_run("heapguard report old.json").out;
    assert_contains(text, ">    2 | second\n");
    assert_lacks(text, "secret");
}

TEST(a_bad_line_is_named_and_the_rest_is_printed)
{
    write_file("cut.json", "{\"kind\": \"leak\", \"message\": \"first\"}\n"
                           "{\"kind\": \"leak\", \"mess\n"
                           "{\"format\": 2, \"kind\": \"leak\"}\n"
                           "{\"kind\": \"leak\", \"message\": \"last\"}\n");
    struct outcome outcome = run("heapguard report --format=editor missing.json cut.json");
    ck_assert_int_eq(outcome.status, 2);
    ck_assert_str_eq(outcome.out, "cut.json: error: first [leak]\ncut.json: error: last [leak]\n");
    assert_contains(outcome.err, "missing.json: No such file");
    assert_contains(outcome.err, "cut.json:2: this line is skipped: it is not JSON");
    assert_contains(outcome.err, "cut.json:3: this line is skipped: its format is from a newer");
}

TEST(several_files_are_summed_up_by_kind_and_by_file)
{
    write_file("1.json", "{\"kind\": \"leak\"}\n{\"kind\": \"leak\"}\n{\"kind\": \"leak\"}\n"
                         "{\"kind\": \"double-free\"}\n");
    write_file("2.json", "{\"kind\": \"double-free\", \"severity\": \"warning\"}\n");
    write_file("3.json", "");
    const char *text = must_run("heapguard report ?.json").out;
    assert_contains(text, "    2         2  double-free\n    1         3  leak\n");
    assert_contains(text, "     4         0  1.json\n     0         1  2.json\n"
                          "     0         0  3.json\n");
    const char *page = must_run("heapguard report --format=html ?.json").out;
    assert_contains(in_page(page, "string(//table[1]//tr[2])"), "double-free2 of 3");
}

TEST(a_file_with_no_findings_shows_its_failed_tests)
{
    write_file("1.json", "");
    write_file("2.json", "{\"verdict\": \"passed\"}\n{\"verdict\": \"unchecked\"}\n");
    assert_contains(must_run("heapguard report ?.json").out,
                    "     0         0  2.json (1 of 2 tests not passed)\n");
    assert_contains(must_run("heapguard report --format=html ?.json").out,
                    "1 of 2 tests not passed");
}

TEST(a_students_text_stays_text)
{
    write_file("x.json",
               "{\"kind\": \"<i>\", \"message\": \"<script>&lt; \\u001b[2J\\n{0} [a](b)\","
               " \"report\": \"head\\n\\n</pre><img src=x>\\u001b\\u202e\","
               " \"variable\": {\"name\": \"</text><script>\", \"size\": 1},"
               " \"access\": {\"offset\": 1}}\n");
    const char *text =
        must_run("heapguard report x.json; heapguard report --format=editor x.json").out;
    assert_contains(text, "<img src=x>\\x1b\\xe2\\x80\\xae\n");
    assert_contains(text, "\\x1b[2J\\x0a{0}");
    const char *page = must_run("heapguard report --format=html x.json x.json").out;
    ck_assert_str_eq(in_page(page, "count(//script | //img | //i)"), "0");
    assert_contains(in_page(page, "string(//h3)"), "<i>: <script>&lt; ");
    assert_contains(string_at(sarif_of("x.json"), "results.0.message.text"), "{{0}} \\[a\\](b)");
}

TEST(bad_usage_of_report_is_refused)
{
    struct outcome outcome = run("heapguard report --format=pdf " RELEASED);
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "the formats are text, editor, sarif and html");
    ck_assert_int_eq(run("heapguard report").status, 2);
    assert_contains(run("heapguard report " RELEASED " > /dev/full").err, "cannot write");
}

#define RELEASED_VERDICTS "\"$SOURCE/tests/stored/verdicts-1.json\""

TEST(released_verdicts_show_each_failed_test_by_name)
{
    const char *text = must_run("heapguard report " RELEASED_VERDICTS).out;
    assert_contains(text,
                    "FAIL  2: line 1 of the output is wrong\n  expected: no\n  printed:  ok\n");
    assert_contains(text, "FAIL  10: memory leak");
    assert_lacks(strstr(text, "heapguard: memory leak") + 1, "heapguard: memory leak");
    const char *page = must_run("heapguard report --format=html " RELEASED_VERDICTS).out;
    assert_contains(in_page(page, "string(//tbody/tr)"), "2/5");
    assert_contains(in_page(page, "string(//*[@id='s0t1'])"), "expected: no");
}

TEST(the_page_of_a_class_has_each_mistake_once_and_a_link_in_each_failed_cell)
{
    must_run(
        "cd \"$SOURCE/examples/assignment\"; heapguard grade --class=submissions --tests=tests "
        "--build='make reverse' --json=\"$OLDPWD/c.json\" --html=\"$OLDPWD/c.html\" ./reverse; "
        "test $? = 23");
    const char *page = read_file("c.html");
    ck_assert_str_eq(in_page(page, "count(//tbody/tr)"), "5");
    ck_assert_str_eq(in_page(page, "count(//h3[contains(., 'heap-overflow')])"), "1");
    ck_assert_str_eq(in_page(page, "count(//pre[contains(., 'undeclared')])"), "1");
    ck_assert_str_eq(in_page(page, "count(//td/a)"), "12");
    ck_assert_str_eq(in_page(page, "count(//a[not(substring(@href, 2) = //@id)])"), "0");
    ck_assert_str_eq(must_run("heapguard report --format=html c.json").out, page);
    assert_contains(must_run("heapguard report --format=editor c.json").out,
                    "assignment/submissions/overflow/reverse.c:19: error");
}

TEST(an_endless_line_costs_only_itself)
{
    write_file("good.json", "{\"kind\": \"leak\", \"message\": \"kept\"}\n");
    struct outcome outcome =
        run("truncate -s 40M long.json; echo >> long.json; cat good.json >> long.json; "
            "ulimit -v 400000; heapguard report --format=editor /dev/zero long.json");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "/dev/zero: that line seems endless");
    assert_contains(outcome.err, "long.json:1: this line is skipped: it is longer than 32 MiB");
    ck_assert_str_eq(outcome.out, "long.json: error: kept [leak]\n");
}

TEST(a_sarif_result_with_no_line_lies_in_the_program_or_else_in_its_file)
{
    write_file("a.json", "{\"kind\": \"leak\", \"stacks\": {\"alloc\": [{\"module\": "
                         "\"/p\"}]}}\n{\"kind\": \"hang\"}\n");
    json_t *log = sarif_of("a.json");
    ck_assert_str_eq(string_at(log, "results.0.locations.0.physicalLocation.artifactLocation.uri"),
                     "file:///p");
    ck_assert_str_eq(string_at(log, "results.1.locations.0.physicalLocation.artifactLocation.uri"),
                     "a.json");
}
