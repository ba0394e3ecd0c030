/* `heapguard build` checks what a build compiles, however the build names its compiler. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <stdlib.h>
#include <unistd.h>

/* Only rebuilt code shows this read, which stays short of any guard page. */
static void write_sources(void)
{
    setenv("XDG_CACHE_HOME", getcwd(NULL, 0), 1);
    write_file("sum.c", "int sum(const int *numbers, int count) {\n"
                        "    int total = 0;\n"
                        "    for (int i = 0; i <= count; i++)\n"
                        "        total += numbers[i];\n"
                        "    return total;\n"
                        "}\n");
    write_file("main.c", "#include <stdlib.h>\n"
                         "int sum(const int *numbers, int count);\n"
                         "int main(void) { return sum((int *)calloc(3, sizeof(int)), 3); }\n");
    write_file("Makefile", "CC = gcc\nLINKER = $(CC)\nCFLAGS = -Wall -Werror\n"
                           "a.out: main.o sum.o\n\t$(LINKER) $(CFLAGS) $^\n");
}

static void assert_checked(const char *program)
{
    json_t *finding = only_finding(run("%s", program), "heap-overflow");
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), 4);
}

static const char *const builds[] = {
    "make",
    "make CC=clang",
    "make CC=g++",
    "make LINKER=g++",
    "make CC=$(gcc -dumpmachine)-gcc-$(gcc -dumpversion)",
    "make CC='heapguard cc'",
    "make CFLAGS='-Werror -fsanitize=address'",
    "-- sh -c 'cc main.c sum.c'",
};

TEST_EACH(a_build_that_names_its_compiler_gives_a_checked_program, COUNT_OF(builds))
{
    write_sources();
    assert_contains(must_run("heapguard build %s", builds[_i]).err, "rebuilt 2 files");
    assert_checked("./a.out");
}

TEST(what_cmake_configured_still_builds_afterwards)
{
    write_sources();
    write_file("main.cc", "extern \"C\" int sum(const int *, int);\n"
                          "int main() { return sum(new int[3](), 3); }\n");
    write_file("CMakeLists.txt", "cmake_minimum_required(VERSION 3.13)\nproject(x C CXX)\n"
                                 "add_library(sum STATIC sum.c)\nadd_executable(t main.cc)\n"
                                 "target_link_libraries(t sum)\n");
    assert_contains(must_run("heapguard build cmake -B checked && cmake --build checked").err,
                    "none of your files has been rebuilt");
    assert_checked("checked/t");
}

TEST(a_build_that_compiles_nothing_is_no_success)
{
    write_sources();
    struct outcome by_path = run("heapguard build make CC=$(command -v gcc)");
    ck_assert_int_eq(by_path.status, 126);
    assert_contains(by_path.err, "ran no compiler from PATH");
    struct outcome stale = run("rm a.out && heapguard build make");
    ck_assert_int_eq(stale.status, 126);
    assert_contains(stale.err, "only linked object files that were already there");
}

TEST(a_failed_build_keeps_its_status)
{
    write_sources();
    ck_assert_int_eq(run("heapguard build sh -c 'gcc -c sum.c; exit 7'").status, 7);
    ck_assert_int_eq(run("heapguard build no-such-command").status, 127);
    ck_assert_int_eq(run("heapguard build").status, 2);
}

TEST(a_wrapper_that_looks_for_the_compiler_on_the_path_finds_the_real_one)
{
    write_sources();
    must_run("mkdir cache");
    write_file("cache/gcc", "#!/bin/sh\nPATH=$(echo \"$PATH\" | sed \"s|$PWD/cache:||\")\n"
                            "exec gcc \"$@\"\n");
    must_run("chmod +x cache/gcc && PATH=$PWD/cache:$PATH heapguard build make");
    assert_checked("./a.out");
}
