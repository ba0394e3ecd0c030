/* Rebuilt programs run wherever memory lies, under limits and under Valgrind, or say that they
 * cannot. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

static const char *const layouts[] = {
    "fixed_addresses",      "addresses_that_replace_nothing",
    "hinted_addresses",     "mapping_that_holds_its_own_marks",
    "moved_mapping",        "shared_segment",
    "heap_among_the_marks",
};

static struct scenario scenario_of(const char *name)
{
    return (struct scenario){"address_space", name, .compiler = "heapguard cc -fPIE -pie"};
}

TEST_EACH(a_program_may_have_memory_where_the_shadow_would_lie, COUNT_OF(layouts))
{
    assert_silent(run_corrected(scenario_of(layouts[_i])));
    only_finding(run_wrong(scenario_of(layouts[_i])), "heap-overflow");
}

static void assert_gave_up(struct outcome outcome, const char *reason)
{
    assert_contains(outcome.err, reason);
    ck_assert_int_eq(outcome.status, 2);
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}

TEST(a_program_that_takes_marks_in_use_is_not_blamed)
{
    assert_gave_up(run_corrected(scenario_of("mapping_over_the_marks_of_the_stack")),
                   "rebuilt code cannot run");
}

TEST(a_library_may_be_loaded_where_the_shadow_would_lie)
{
    write_file("low.c", "char *kept, table[8];\n");
    write_file(
        "a.c",
        "#include <stdlib.h>\nextern char *kept, table[];\n"
        "int main(int count, char **words) { kept = malloc(1); return table[6 + count]; }\n");
    must_run("heapguard cc -shared -fPIC low.c -Wl,-Ttext-segment=0x90000000000 -o low.so && "
             "heapguard cc -fPIC a.c ./low.so");
    assert_silent(run("./a.out"));
    only_finding(run("./a.out too-far"), "global-overflow");
}

TEST(under_any_limit_on_address_space_a_program_runs_or_is_refused)
{
    enum { CANNOT_LOAD = 127 };
    write_file("a.c",
               "int table[4];\nint main(void) { int pair[2] = {0}; return pair[table[0]]; }\n");
    must_run("heapguard cc a.c");
    size_t refusals = 0;
    for (int kib = 8000; kib <= 30000; kib += 250) {
        struct outcome outcome = run("ulimit -v %d && exec ./a.out", kib);
        if (outcome.status == 0 || outcome.status == CANNOT_LOAD)
            continue;
        assert_gave_up(outcome, "too little address space");
        refusals++;
    }
    ck_assert_uint_gt(refusals, 0);
    assert_silent(run("ulimit -v 40000 && exec ./a.out"));
}

#define MEMCHECK "valgrind -q --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=all "

TEST(memcheck_sees_the_programs_mistakes_and_nothing_of_ours)
{
    write_file(
        "a.c",
        "#include <pthread.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
        "static void *copy(void *text) { char line[9]; sprintf(line, \"%.3s\", (char *)text); "
        "return strdup(line); }\n"
        "int main(int count, char **words) {\n"
        "    pthread_t thread;\n"
        "    char *text, pair[2] = \"a\";\n"
        "    pthread_create(&thread, NULL, copy, \"words\");\n"
        "    pthread_join(thread, (void **)&text);\n"
        "    int last = count == 2 ? text[4] : pair[count - 1];\n"
        "    free(text);\n"
        "    return last < 0;\n"
        "}\n");
    assert_silent(run("gcc a.c && heapguard run " MEMCHECK "./a.out"));
    assert_silent(run("heapguard cc a.c && " MEMCHECK "./a.out"));
    struct outcome on_the_heap = run(MEMCHECK "./a.out heap");
    assert_contains(on_the_heap.err, "0 bytes after a block of size 4");
    assert_lacks(on_the_heap.err, "heapguard: ");
    struct outcome on_the_stack = run("valgrind -q ./a.out stack array");
    ck_assert_int_eq(number_at(only_finding(on_the_stack, "local-overflow"), "stacks.fault.0.line"),
                     11);
    assert_lacks(on_the_stack.err, "libheapguard");
}

TEST(the_linker_still_warns_of_the_functions_that_we_wrap)
{
    struct outcome lost = run(
        "warned() { readelf -SW \"$1\" | sed -n 's/.*\\.gnu\\.warning\\.\\([^ ]*\\).*/\\1/p'; }; "
        "warned $(gcc -print-file-name=libc.so.6) > theirs; warned \"$BUILT/lib/libheapguard.so\" "
        "> ours; "
        "nm -Dj --defined-only \"$BUILT/lib/libheapguard.so\" | grep -xFf theirs | grep -vxFf "
        "ours");
    ck_assert_str_eq(lost.out, "");
    write_file("a.c",
               "char *gets(char *);\nint main(void) { char line[9]; return !gets(line); }\n");
    assert_contains(must_run("heapguard cc a.c").err, "`gets' function is dangerous");
}
