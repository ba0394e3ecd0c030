/* Every program of tests/cases, wrong and corrected, under `run` and under `cc`, with its source
 * and without. */
#include "arch/processor.h"
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

enum reach { AT_ITS_LINE, AT_A_FOLLOWING_ACCESS, LATER, MISSED };

/* What `run` cannot stop at the line: accesses that reach no guard page. It sees writes by the
 * damage that they leave, and reads not at all. */
static const struct {
    const char *name;
    enum reach reach;
} beyond_run[] = {
    {"counters_from_malloc_not_zeroed.c", MISSED},
    {"insertion_sort_checks_index_last.c", MISSED},
    {"loop_reads_one_past_end.c", MISSED},
    {"drop_last_comma_of_empty_string.c", LATER},
    {"late_histogram_top_score.c", LATER},
    {"late_prev_link_not_updated.c", LATER},
    {"late_terminator_written_past_end.c", AT_A_FOLLOWING_ACCESS},
    {"negative_hash_index.c", LATER},
    {"realloc_size_missing_parentheses.c", LATER},
    {"sizeof_pointer_for_struct.c", AT_A_FOLLOWING_ACCESS},
};

static glob_t heap_cases, other_cases, leak_cases, thread_cases;

static size_t count_cases(glob_t *files, const char *pattern)
{
    if (files->gl_pathc == 0)
        glob(pattern, 0, NULL, files);
    /* With none, one test is still run, and fails. */
    return max_size(files->gl_pathc, 1);
}

#define HEAP_CASES count_cases(&heap_cases, SOURCE_DIR "/tests/cases/*.c")
#define OTHER_CASES count_cases(&other_cases, SOURCE_DIR "/tests/cases/beyond/*.c*")
#define LEAK_CASES count_cases(&leak_cases, SOURCE_DIR "/tests/cases/leaks/*.c*")
#define THREAD_CASES count_cases(&thread_cases, SOURCE_DIR "/tests/cases/threads/*.c*")

struct sample {
    const char *path, *source, *kind;
};

static char *header_of(const char *source, const char *opening)
{
    const char *found = strstr(source, opening);
    found = found != NULL ? found + strlen(opening) : "";
    return strndup(found, strcspn(found, "\n"));
}

/* Works on a copy, and leaves its input in the file "input". */
static struct sample open_case(glob_t files, int index)
{
    ck_assert_uint_lt(index, files.gl_pathc);
    const char *source = read_file(files.gl_pathv[index]);
    write_file("escaped", header_of(source, "// stdin: "));
    must_run("printf %%b \"$(cat escaped)\" > input");
    const char *copy = basename(files.gl_pathv[index]);
    write_file(copy, source);
    return (struct sample){realpath(copy, NULL), source, header_of(source, "// expect: ")};
}

static enum reach reach_of(struct sample sample)
{
    for (size_t i = 0; i < COUNT_OF(beyond_run); i++)
        if (strcmp(beyond_run[i].name, basename(sample.path)) == 0)
            return beyond_run[i].reach;
    return AT_ITS_LINE;
}

static void build(struct sample sample, const char *compiler, const char *program)
{
    must_run("%s -g -w '%s' -o %s -pthread -lm", compiler, sample.path, program);
}

static void assert_same_kinds_without_source(struct sample sample, const char *command,
                                             struct outcome with)
{
    ck_assert_int_eq(rename(sample.path, "hidden"), 0);
    struct outcome without = run("%s", command);
    ck_assert_int_eq(rename("hidden", sample.path), 0);
    ck_assert_int_eq(without.status, with.status);
    ck_assert_uint_eq(json_array_size(without.findings), json_array_size(with.findings));
    for (size_t i = 0; i < json_array_size(with.findings); i++) {
        json_t *a = json_array_get(with.findings, i), *b = json_array_get(without.findings, i);
        ck_assert_str_eq(string_at(a, "kind"), string_at(b, "kind"));
        ck_assert_str_eq(string_at(a, "severity"), string_at(b, "severity"));
    }
    assert_lacks(without.err, "\n  > ");
}

static bool line_has(struct sample sample, long line, const char *mark)
{
    const char *start = sample.source;
    while (--line > 0)
        start = strchr(start, '\n') + 1;
    return memmem(start, strcspn(start, "\n"), mark, strlen(mark)) != NULL;
}

/* Whether one of the first `depth` frames in the case's own file is on a marked line. */
static bool leads_to(struct sample sample, json_t *finding, const char *stack, const char *mark,
                     size_t depth)
{
    json_t *frames = json_object_get(member(finding, "stacks"), stack);
    for (size_t i = 0; i < json_array_size(frames) && depth > 0; i++) {
        json_t *frame = json_array_get(frames, i);
        const char *file = json_string_value(member(frame, "file"));
        if (file == NULL || strcmp(file, sample.path) != 0)
            continue;
        if (line_has(sample, number_at(frame, "line"), mark))
            return true;
        depth--;
    }
    return strstr(sample.source, mark) == NULL;
}

static bool names_the_block(struct sample sample, json_t *finding)
{
    return strcmp(string_at(finding, "kind"), sample.kind) == 0 &&
           leads_to(sample, finding, "alloc", "<- alloc", SIZE_MAX) &&
           leads_to(sample, finding, "free", "<- free", SIZE_MAX);
}

/* The first finding counts; of leaks, any. */
static void assert_whole(struct sample sample, struct outcome outcome)
{
    bool is_leak = strcmp(sample.kind, "leak") == 0;
    size_t depth = strcmp(sample.kind, "stack-exhaustion") == 0 ? SIZE_MAX : 1;
    for (size_t i = 0; i < min_size(json_array_size(outcome.findings), is_leak ? SIZE_MAX : 1);
         i++) {
        json_t *finding = json_array_get(outcome.findings, i);
        if (names_the_block(sample, finding) &&
            leads_to(sample, finding, is_leak ? "alloc" : "fault", "<- fault", depth))
            return;
    }
    ck_abort_msg("%s: not the marked %s:\n%.3000s", sample.path, sample.kind, outcome.err);
}

static void assert_found_later(struct sample sample, struct outcome outcome)
{
    ck_assert_str_eq(string_at(outcome.findings, "0.when"), "later");
    ck_assert_msg(names_the_block(sample, member(outcome.findings, "0")), "%s", outcome.err);
    assert_contains(outcome.err, "heapguard run --watch=");
    char *advice = header_of(outcome.err, "heapguard run --watch=");
    assert_whole(sample, run("heapguard run --watch=%s < input", advice));
}

TEST_EACH(run_finds_the_bug_and_passes_its_twin, HEAP_CASES)
{
    struct sample sample = open_case(heap_cases, _i);
    build(sample, "gcc -DFIXED", "fixed");
    struct outcome fixed = run("heapguard run ./fixed < input");
    assert_silent(fixed);
    ck_assert_str_eq(fixed.out, must_run("./fixed < input").out);

    build(sample, "gcc", "wrong");
    struct outcome wrong = run("heapguard run ./wrong < input");
    assert_same_kinds_without_source(sample, "heapguard run ./wrong < input", wrong);
    if (reach_of(sample) == AT_ITS_LINE)
        assert_whole(sample, wrong);
    else if (reach_of(sample) == AT_A_FOLLOWING_ACCESS)
        ck_assert(names_the_block(sample, only_finding(wrong, sample.kind)));
    else if (reach_of(sample) == LATER)
        assert_found_later(sample, wrong);
    else
        ck_assert_msg(json_array_size(wrong.findings) == 0, "%s is found now", sample.path);
}

TEST_EACH(cc_finds_the_line_and_passes_its_twin, HEAP_CASES)
{
    struct sample sample = open_case(heap_cases, _i);
    build(sample, "heapguard cc", "wrong");
    struct outcome wrong = run("./wrong < input");
    assert_whole(sample, wrong);
    assert_same_kinds_without_source(sample, "./wrong < input", wrong);
    build(sample, "heapguard cc -DFIXED", "fixed");
    struct outcome fixed = run("./fixed < input");
    assert_silent(fixed);
    build(sample, "heapguard cc -DFIXED -O2", "optimised");
    struct outcome optimised = run("./optimised < input");
    assert_silent(optimised);
    ck_assert_str_eq(optimised.out, fixed.out);
}

TEST_EACH(cc_finds_a_bug_beyond_the_heap_and_passes_its_twin, OTHER_CASES)
{
    struct sample sample = open_case(other_cases, _i);
    bool is_c = strcmp(strrchr(sample.path, '.'), ".c") == 0;
    /* From gcc 14 on, some of these mistakes are errors. From 15, a vector checks its index. */
    build(sample,
          is_c ? "heapguard cc -Wno-error=implicit-function-declaration -Wno-error=int-conversion"
               : "heapguard c++ -D_GLIBCXX_NO_ASSERTIONS",
          "wrong");
#ifdef ARCH_AARCH64
    /* A call's record lies below its locals, so a huge one overflows the stack at the brace. */
    if (strcmp(sample.kind, "stack-exhaustion") == 0)
        *strstr(sample.source, "<- fault") = ' ';
#endif
    struct outcome wrong = run("./wrong < input");
    assert_whole(sample, wrong);
    assert_same_kinds_without_source(sample, "./wrong < input", wrong);
    build(sample, is_c ? "heapguard cc -DFIXED" : "heapguard c++ -DFIXED", "fixed");
    assert_silent(run("./fixed < input"));
}

static struct sample build_both(glob_t files, int index)
{
    struct sample sample = open_case(files, index);
    bool is_c = strcmp(strrchr(sample.path, '.'), ".c") == 0;
    build(sample, is_c ? "heapguard cc -DFIXED" : "heapguard c++ -DFIXED", "fixed");
    build(sample, is_c ? "heapguard cc" : "heapguard c++", "wrong");
    assert_silent(run("./fixed < input"));
    return sample;
}

TEST_EACH(cc_names_the_line_that_lost_a_block, LEAK_CASES)
{
    struct sample sample = build_both(leak_cases, _i);
    struct outcome wrong = run("./wrong < input");
    for (size_t i = 0; i < json_array_size(wrong.findings); i++)
        if (leads_to(sample, json_array_get(wrong.findings, i), "lost", "<- lost", 1))
            return;
    ck_abort_msg("%s: not the marked line:\n%.3000s", sample.path, wrong.err);
}

TEST_EACH(cc_finds_a_mistake_between_threads, THREAD_CASES)
{
    struct sample sample = build_both(thread_cases, _i);
    struct outcome wrong = run("./wrong < input");
    ck_assert_str_eq(string_at(wrong.findings, "0.kind"), sample.kind);
    ck_assert_msg(leads_to(sample, member(wrong.findings, "0"), "fault", "<- fault", 1), "%s",
                  wrong.err);
}
