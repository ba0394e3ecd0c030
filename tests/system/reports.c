/* The text of a report, in good conditions and in bad ones. */
#include "tests/support/outcome.h"

#include "base/compiler.h"

#include <stdio.h>

#define INCLUDES "-include stdio.h -include stdlib.h -include string.h"

static const char *const kinds[] = {
    "heap-overflow",       "heap-underflow",
    "use-after-free",      "double-free",
    "invalid-free",        "corrupted-header",
    "corrupted-free-list", "overlapping-copy",
    "uninitialized-read",  "leak",
    "null-dereference",    "wild-access",
    "stack-exhaustion",
};

/* Puts an example of `heapguard explain` in example.c, and builds it. */
static void build_example(const char *kind, const char *label, const char *flags)
{
    const char *code =
        must_run("heapguard explain %s | sed -n '/^%s:/,/^$/{/^ /p}'", kind, label).out;
    FILE *file = fopen("example.c", "w");
    fprintf(file, strstr(code, "main") != NULL ? "%s" : "int main(void)\n{\n%s}\n", code);
    fclose(file);
    must_run("gcc -w -fno-builtin " INCLUDES " %s example.c -o example", flags);
}

static struct outcome run_example(const char *options)
{
    return run("exec heapguard run %s ./example", options);
}

TEST_EACH(the_wrong_example_of_each_kind_gives_the_pinned_report, COUNT_OF(kinds))
{
    build_example(kinds[_i], "Wrong", "-g");
    /* With fences, some of these would be caught as another kind, before they did their damage. */
    struct outcome outcome = run_example(strstr(kinds[_i], "corrupted") ? "--fence=off" : "");
    only_finding(outcome, kinds[_i]);
    write_file("report", outcome.err);
    must_run("sed 's/after [0-9]* calls/after N calls/' report | diff "
             "\"$SOURCE/tests/reports/%s.txt\" -",
             kinds[_i]);
}

TEST_EACH(the_right_example_of_each_kind_is_silent, COUNT_OF(kinds))
{
    build_example(kinds[_i], "Right", "-g");
    assert_silent(run_example(""));
}

TEST(explain_lists_the_kinds_and_refuses_others)
{
    const char *list = must_run("heapguard explain").out;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        assert_contains(list, kinds[i]);
    assert_contains(must_run("heapguard explain Memory leak").out, "leak: ");
    struct outcome outcome = run("heapguard explain overflow");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "'overflow' is not a kind");
}

TEST(the_json_line_has_what_the_format_promises)
{
    build_example("heap-overflow", "Wrong", "-g");
    json_t *finding = only_finding(run_example(""), "heap-overflow");
    const char *address = string_at(finding, "block.address");
    const char *offset = string_at(finding, "stacks.fault.0.offset");
    ck_assert(strncmp(address, "0x", 2) == 0 && number_at(finding, "pid") > 0);
    ck_assert_str_eq(must_run("addr2line -s -e example %s", offset).out, "example.c:6\n");
    assert_contains(string_at(finding, "stacks.fault.0.file"), "/example.c");
    assert_contains(string_at(finding, "stacks.fault.0.module"), "/example");
    ck_assert_int_eq(number_at(finding, "stacks.alloc.0.line"), 4);
    ck_assert_ptr_null(member(finding, "stacks.free"));
    ck_assert_str_eq(string_at(finding, "report"), run_example("").err);
    json_object_del(finding, "report");
    json_object_del(finding, "pid");
    json_object_del(finding, "stacks");
    json_object_del(member(finding, "block"), "address");
    ck_assert_str_eq(
        json_dumps(finding, 0),
        "{\"format\": 1, \"kind\": \"heap-overflow\", \"severity\": \"error\", \"when\": "
        "\"at-access\", "
        "\"message\": \"strcpy wrote 6 bytes into a block of 5\", "
        "\"access\": {\"type\": \"write\", \"size\": 6, \"offset\": 0}, "
        "\"block\": {\"id\": 1, \"size\": 5}, \"hints\": [{\"id\": \"missing-terminator\", "
        "\"text\": "
        "\"the byte that does not fit is the string's '\\\\0'. Allocate strlen(name) + 1.\"}]}");
}

TEST(the_command_in_a_later_report_shows_the_line)
{
    build_example("heap-underflow", "Wrong", "-g");
    const char *report = run("heapguard run ./example 'two words'").err;
    const char *command = strstr(report, "heapguard run --watch=-1 ./example 'two words'\n");
    ck_assert_msg(command != NULL, "%s", report);
    json_t *finding =
        only_finding(run("%.*s", (int)strcspn(command, "\n"), command), "heap-underflow");
    ck_assert_str_eq(string_at(finding, "when"), "at-access");
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), 4);
}

static const struct {
    const char *flags, *mishap, *place, *advice;
} degraded[] = {
    {"", "true", " in main\n", "compile with -g"},
    {"-s", "true", "\nexample+0x", "compile with -g"},
    {"-g", "rm example.c", "\nexample.c:5 in main\n", "example.c could not be read"},
    {"-g", "rm example.c; mkfifo example.c", "\nexample.c:5 in main\n", "could not be read"},
    {"-g", "touch -d tomorrow example.c", "\nexample.c:5 in main\n", "has changed since"},
    {"-g",
     "objcopy --only-keep-debug example symbols; objcopy -S --add-gnu-debuglink=symbols example",
     "\nexample.c:5 in main\n", "with copy = start of block #1"},
};

TEST_EACH(a_report_with_less_to_go_on_says_how_to_get_more, COUNT_OF(degraded))
{
    build_example("heap-overflow", "Wrong", degraded[_i].flags);
    must_run("%s", degraded[_i].mishap);
    struct outcome outcome = run_example("");
    only_finding(outcome, "heap-overflow");
    assert_contains(outcome.err, degraded[_i].place);
    assert_contains(outcome.err, degraded[_i].advice);
}

static const char *const broken_explainers[] = {
    "",
    "#!/bin/sh\nexit 1\n",
    "#!/bin/sh\nkill -9 $$\n",
    "#!/bin/sh\nexec /bin/cat >/dev/null <&-\n",
    /* It hangs, and is to be given up on after 20 seconds. */
    "#!/bin/sh\nexec /bin/sleep 170\n",
};

TEST_EACH(without_the_explainer_the_report_gives_offsets, COUNT_OF(broken_explainers))
{
    build_example("heap-overflow", "Wrong", "-g");
    must_run("mkdir heapguard && cp \"$BUILT/lib/libheapguard.so\" .");
    write_file("heapguard/explainer", broken_explainers[_i]);
    struct outcome outcome =
        run("chmod +x heapguard/*; timeout 38 env LD_PRELOAD=$PWD/libheapguard.so ./example");
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_ptr_null(member(only_finding(outcome, "heap-overflow"), "stacks.fault.0.line"));
    assert_contains(outcome.err, "strcpy wrote 6 bytes into a block of 5");
    const char *command = strstr(outcome.err, "addr2line");
    ck_assert_msg(command != NULL, "%s", outcome.err);
    assert_contains(must_run("%.*s", (int)strcspn(command, "\n"), command).out, "example.c:5");
}

static void assert_inert(const char *text)
{
    for (const unsigned char *each = (const void *)text; *each != '\0'; each++)
        ck_assert_msg(*each == '\n' || (*each >= ' ' && *each <= '~'), "byte %#x in:\n%s", *each,
                      text);
}

TEST(names_source_and_contents_cannot_inject_anything)
{
    write_file("a\033[2J\"\\\n\xff.c", "#include <stdlib.h>\n#include <string.h>\n"
                                       "int main(void) { // \033]0;title\a \xe2\x80\xae \x9b\n"
                                       "char *text = \"\\033[2J\\\"\\\\\\a\\xe2\\x80\\xae\";\n"
                                       "strcpy(malloc(2), text); }\n");
    must_run("gcc -g -w a*.c -o \"$(printf 'b\\033[H\\377')\"");
    struct outcome outcome = run("exec heapguard run ./b*");
    json_t *finding = only_finding(outcome, "heap-overflow");
    assert_contains(outcome.err, "text = \"\\x1b[2J\\\"\\\\\\x07\\xe2\\x80\\xae\"");
    assert_contains(string_at(finding, "stacks.fault.0.file"), "a\\x1b[2J\"\\\\x0a\\xff.c");
    assert_inert(outcome.err);
    assert_inert(read_file(".findings"));
}

TEST(color_is_for_terminals_unless_refused)
{
    build_example("heap-overflow", "Wrong", "-g");
    const char *plain = run_example("").err;
    write_file("colored", run_example("--color=always").err);
    assert_contains(read_file("colored"), "\033[1;31m");
    ck_assert_str_eq(must_run("sed 's/\033\\[[0-9;]*m//g' colored").out, plain);
#define ON_A_TERMINAL(setting, option)                                                             \
    run("env -u NO_COLOR TERM=xterm " setting " script -qc 'heapguard run " option                 \
        " ./example' /dev/null")                                                                   \
        .out
    assert_contains(ON_A_TERMINAL("", ""), "\033[");
    assert_lacks(ON_A_TERMINAL("NO_COLOR=1", ""), "\033[");
    assert_lacks(ON_A_TERMINAL("", "--color=never"), "\033[");
}
