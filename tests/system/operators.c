/* new, new[] and malloc each want their own release, and the operators behave as C++ says. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <unistd.h>

#define FOLDER SOURCE_DIR "/tests/programs/operators"
#define CXX "g++ -g -w -std=c++17 "
#define WITH_LIBRARY " -L.. -loperators -Wl,-rpath,.. "

static void build_once(void)
{
    if (access("../operators", X_OK) != 0)
        must_run(CXX "-shared -fPIC '" FOLDER "/library.cpp' -o ../liboperators.so && " CXX
                     "-c '" FOLDER "/scenarios.cpp' -o ../operators.o && " CXX
                     "../operators.o" WITH_LIBRARY "-o ../operators");
}

static long marked_line(const char *function, const char *mark)
{
    const char *source = read_file(FOLDER "/scenarios.cpp");
    const char *found = strstr(strstr(source, function), mark);
    long line = 1;
    for (const char *at = source; at < found; at++)
        line += *at == '\n';
    return line;
}

static void assert_mismatch(const char *command, const char *name)
{
    assert_silent(run("%s %s corrected", command, name));
    struct outcome outcome = run("exec %s %s wrong", command, name);
    json_t *finding = only_finding(outcome, "mismatched-free");
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), marked_line(name, "<- fault"));
    if (strstr(name, "strdup") == NULL)
        ck_assert_int_eq(number_at(finding, "stacks.alloc.0.line"), marked_line(name, "<- alloc"));
}

static const char *const mismatches[] = {
    "array_to_delete",         "single_to_array_delete",
    "counted_array_to_delete", "new_to_free",
    "new_to_realloc",          "malloc_to_delete",
    "strdup_to_array_delete",  "aligned_array_to_delete",
};

TEST_EACH(a_release_by_another_family_is_reported, COUNT_OF(mismatches))
{
    build_once();
    assert_mismatch("heapguard run ../operators", mismatches[_i]);
}

TEST(under_keep_going_the_block_is_released_all_the_same)
{
    build_once();
    only_finding(run("heapguard run --keep-going ../operators counted_array_to_delete wrong"),
                 "mismatched-free");
}

TEST(without_memory_the_handler_runs_and_bad_alloc_is_thrown)
{
    build_once();
    assert_silent(run("heapguard run ../operators no_memory corrected"));
}

static const char *const links[] = {
    "-L\"$BUILT/lib\" -lheapguard -Wl,-rpath,\"$BUILT/lib\"",
    "-L\"$BUILT/lib\" -lheapguard -Wl,-rpath,\"$BUILT/lib\" -static-libstdc++",
    "\"$BUILT/lib/libheapguard.a\"",
};

TEST_EACH(linked_programs_get_the_same, COUNT_OF(links))
{
    build_once();
    must_run(CXX "../operators.o" WITH_LIBRARY "%s -o linked", links[_i]);
    assert_mismatch("./linked", "new_to_free");
    assert_silent(run("./linked no_memory corrected"));
    assert_silent(run("./linked traded_with_a_library corrected"));
}

TEST_EACH(a_program_may_replace_only_one_operator, 2)
{
    build_once();
    must_run(CXX "-DREPLACES_%s -c '" FOLDER "/scenarios.cpp' && " CXX "scenarios.o" WITH_LIBRARY
                 "-o plain && " CXX "scenarios.o" WITH_LIBRARY "%s -o linked",
             _i == 0 ? "NEW" : "DELETE", links[2]);
    assert_silent(run("heapguard run ./plain some_replaced corrected"));
    assert_silent(run("heapguard run ./plain traded_with_a_library corrected"));
    assert_silent(run("./linked some_replaced corrected"));
}

static const char *const libraries[][2] = {
    {"-DREPLACES", "CALLS=8"},
    {"-O2 -static-libstdc++ -Wl,--exclude-libs,ALL", ""},
};

TEST_EACH(a_library_may_have_operators_of_its_own, COUNT_OF(libraries))
{
    build_once();
    must_run(CXX "%s -shared -fPIC '" FOLDER "/library.cpp' -o liboperators.so", libraries[_i][0]);
    assert_silent(
        run("%s LD_LIBRARY_PATH=. heapguard run ../operators traded_with_a_library corrected",
            libraries[_i][1]));
}

TEST(a_c_program_needs_no_cxx_library)
{
    assert_lacks(must_run("heapguard run cat /proc/self/maps").out, "libstdc++");
}
