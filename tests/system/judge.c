/* heapguard judge. */
#include "tests/support/outcome.h"

#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PROGRAMS "\"$SOURCE\"/tests/programs/judge/"

enum { MOST_CALLS = 12, TEXT_BYTES = 256 };

static const char *const rules[] = {"survives",   "aligned", "inside",  "apart",
                                    "keeps-data", "zeroes",  "refuses", "reclaims",
                                    "policy",     "map",     "threads"};

/* Leaves out all other rules, so that the judge stops as soon as it has found these. */
static struct outcome judge_only(const char *wanted, const char *mistakes, const char *arguments)
{
    char skipped[TEXT_BYTES] = "";
    for (size_t i = 0; i < COUNT(rules); i++)
        if (strstr(wanted, rules[i]) == NULL)
            strcat(strcat(skipped, ","), rules[i]);
    return run("MISTAKES=%s heapguard judge --skip=%s %s", mistakes, skipped, arguments);
}

static json_t *fault_of(struct outcome outcome, const char *rule)
{
    ck_assert_msg(outcome.status == 23, "status %d:\n%s%s", outcome.status, outcome.out,
                  outcome.err);
    for (size_t i = 0; i < json_array_size(outcome.findings); i++) {
        json_t *finding = json_array_get(outcome.findings, i);
        if (member(finding, "rule") != NULL && strcmp(string_at(finding, "rule"), rule) == 0) {
            ck_assert_str_eq(string_at(finding, "kind"), "allocator-fault");
            ck_assert_uint_le(json_array_size(member(finding, "calls")), MOST_CALLS);
            return finding;
        }
    }
    ck_abort_msg("%s is not broken in:\n%.3000s", rule, outcome.out);
    return NULL;
}

static void assert_at_marker(const json_t *finding, const char *marker)
{
    long line = atol(must_run("grep -n -e '<- %s' " PROGRAMS "list.c", marker).out);
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), line);
}

static const char *const sound[] = {
    "list.c -DMEM",
    "list.c -DMALLOC --threads",
    "list.c -DPOOL",
    "list.c -DMM -O2",
    "tags.c",
    "designs.c -DBUDDY",
    "designs.c -DSLOTS",
    "designs.c -DCLASSES",
    "designs.c -DARRAY",
};

TEST_EACH(a_correct_allocator_passes_and_is_measured, COUNT(sound))
{
    struct outcome outcome = run("heapguard judge " PROGRAMS "%s", sound[_i]);
    assert_silent(outcome);
    assert_lacks(outcome.out, "far enough");
    ck_assert_int_eq(strstr(outcome.out, "PASS  policy") != NULL, _i == 0 || _i == 4);
    assert_contains(outcome.out, "failed requests                                           0");
    assert_lacks(strstr(outcome.out, "nanoseconds for a call, at -O2") + 30, "-");
}

/* Mistakes that do not hide each other are planted together. `calls` is the most that any takes. */
static const struct {
    const char *interface, *mistakes, *rules;
    size_t calls;
} planted[] = {
    {"MEM", "frees-null,unaligned,wraps,copies-less,hides-holes,worst-is-best",
     "survives aligned refuses keeps-data map policy", 5},
    {"MEM", "overstates", "inside", 1},
    {"MEM", "stays-listed", "apart", 2},
    {"MEM", "counts-header,no-merge-before,best-is-first", "apart reclaims policy", 8},
    {"MEM", "no-merge-after,drops-old,first-is-best", "reclaims keeps-data policy", 8},
    {"MEM", "copies-text,best-skips-last", "keeps-data policy", 5},
    {"MEM", "worst-takes-any", "refuses", 3},
    {"MEM", "stale", "apart", 4},
    {"MALLOC", "frees-null,unaligned,multiplies,copies-less,dirty,noisy",
     "survives aligned refuses keeps-data zeroes", 4},
    {"MALLOC", "overstates,keeps-old", "inside reclaims", 3},
    {"MALLOC", "stays-listed", "apart", 3},
    {"POOL", "frees-null,unaligned,no-merge-before", "survives aligned reclaims", 5},
    {"POOL", "overstates,scribbles", "inside refuses keeps-data", 3},
    {"POOL", "stays-listed", "apart", 2},
    {"MM", "frees-null,unaligned,wraps,copies-less", "survives aligned refuses keeps-data", 3},
    {"MM", "overstates,never-frees", "inside reclaims", 3},
    {"MM", "stays-listed", "apart", 3},
};

TEST_EACH(a_planted_mistake_breaks_its_rule_in_a_few_calls, COUNT(planted))
{
    char arguments[TEXT_BYTES];
    snprintf(arguments, sizeof arguments, PROGRAMS "list.c -D%s", planted[_i].interface);
    struct outcome outcome = judge_only(planted[_i].rules, planted[_i].mistakes, arguments);
    for (size_t i = 0; i < COUNT(rules); i++)
        if (strstr(planted[_i].rules, rules[i]) != NULL)
            ck_assert_uint_le(json_array_size(member(fault_of(outcome, rules[i]), "calls")),
                              planted[_i].calls);
    assert_lacks(outcome.out, "taking");
    assert_lacks(outcome.out, "judge+0x");
}

/* The planted mistake and the line's marker, the rule, and the kind that `cc` gives it. */
static const char *const located[][4] = {
    {"frees-null", "crash", "survives", NULL},
    {"scribbles", "store", "keeps-data", NULL},
    {"exits", "exit", "refuses", NULL},
    {"overflow", "overflow", "survives", "global-overflow"},
    {"unset", "unset", "survives", "uninitialized-read"},
};

TEST_EACH(the_allocators_own_line_is_named, COUNT(located))
{
    struct outcome outcome = judge_only(located[_i][2], located[_i][0], PROGRAMS "list.c -DMEM");
    assert_at_marker(fault_of(outcome, located[_i][2]), located[_i][1]);
    ck_assert_uint_eq(json_array_size(outcome.findings), located[_i][3] != NULL ? 2 : 1);
    if (located[_i][3] != NULL)
        ck_assert_str_eq(string_at(outcome.findings, "1.kind"), located[_i][3]);
}

TEST(a_call_that_waits_for_ever_is_shown_with_its_caller)
{
    struct outcome outcome = judge_only("survives", "stays-locked", PROGRAMS "list.c -DPOOL");
    json_t *fault = fault_of(outcome, "survives");
    assert_contains(string_at(fault, "message"), "waits for a lock that it holds itself");
    ck_assert_str_eq(string_at(fault, "stacks.fault.0.function"), "enter");
}

TEST(a_missing_lock_breaks_threads)
{
    fault_of(judge_only("threads", "no-lock", "--threads " PROGRAMS "list.c -DMALLOC"), "threads");
}

TEST(a_trace_is_shrunk_and_its_finding_replays_and_is_written_in_every_format)
{
    struct outcome outcome =
        run("MISTAKES=copies-less heapguard judge " PROGRAMS "list.c -DMM --script=" PROGRAMS
            "short.rep --json=out.json --junit=out.xml --gradescope=marks.json");
    json_t *fault = fault_of(outcome, "keeps-data");
    ck_assert_str_eq(json_dumps(member(fault, "calls"), 0), "[\"a 24\", \"r 1 100\"]");
    assert_contains(outcome.out, " ...||11#1111111111\n");
    assert_contains(read_file("out.xml"), "<failure");
    json_t *marks = json_load_file("marks.json", 0, NULL);
    ck_assert_int_eq(number_at(marks, "tests.0.score"), 1);
    ck_assert_str_eq(string_at(marks, "tests.4.name"), "keeps-data");
    ck_assert_int_eq(number_at(marks, "tests.4.score"), 0);
    assert_contains(must_run("heapguard report out.json").out, "r 1 100");

    write_file("calls", "\xEF\xBB\xBF"
                        "a 24\r\nr 1 100\r\nl 56");
    const char *replay = "heapguard judge " PROGRAMS "list.c -DMM --script=calls";
    ck_assert_int_eq(run("MISTAKES=copies-less %s", replay).status, 23);
    assert_contains(must_run("%s", replay).out, "Over 3 calls");
}

TEST(a_block_that_shrinks_need_not_give_its_rest_back)
{
    write_file("calls", "a 8\na 100000\nf 1\nf 2\na 120000\nr 3 8\na 20000\n");
    assert_silent(run("heapguard judge " PROGRAMS "list.c -DMEM --script=calls"));
}

TEST(an_allocator_that_does_not_compile_gets_no_points_and_the_message)
{
    write_file("a.c", "int x = ;");
    ck_assert_int_eq(run("heapguard judge a.c --gradescope=marks.json").status, 2);
    json_t *marks = json_load_file("marks.json", 0, NULL);
    ck_assert_int_eq(number_at(marks, "tests.0.score"), 0);
    assert_contains(string_at(marks, "tests.0.output"), "a.c:1:9: error");
}

static const char *const refusals[][2] = {
    {"echo 'int x = ;' > a.c; heapguard judge a.c", "a.c:1:9: error"},
    {"echo 'void mem_init(void) {}' > a.c; heapguard judge a.c", "mem_init (found), mem_alloc,"},
    {"echo 'int x;' > a.c; heapguard judge --json=./a.c a.c", "would overwrite a.c"},
    {"heapguard judge", "needs your allocator's source"},
    {"heapguard judge absent.c", "absent.c: No such file"},
    {"heapguard judge --skip=aline a.c", "Did you mean 'aligned'"},
    {"heapguard judge --align=12 a.c", "power of two"},
    {"heapguard judge --thread a.c", "no flag --thread"},
    {"printf '1\\n1\\n2\\n1\\na 0 8\\nf 7' | heapguard judge --script=- /dev/null",
     "stdin:6: no live block has the ID 7"},
    {"printf 'a 8\\nw 0 1' | heapguard judge --script=- /dev/null", "stdin:2: w damages"},
};

TEST_EACH(what_cannot_be_judged_is_refused_with_the_cause, COUNT(refusals))
{
    struct outcome outcome = run("%s", refusals[_i][0]);
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, refusals[_i][1]);
}
