/* `heapguard cc` takes the command lines that gcc and clang do. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <stdlib.h>

static const char *const compilers[] = {"gcc", "clang"};

static void write_sources(const char *compiler)
{
    setenv("HEAPGUARD_CC", compiler, 1);
    write_file("sum.c", "int sum(const int *numbers, int count) {\n"
                        "    int total = 0;\n"
                        "    for (int i = 0; i <= count; i++)\n"
                        "        total += numbers[i];\n"
                        "    return total;\n"
                        "}\n");
    write_file("main.c", "#include <stdlib.h>\n"
                         "int sum(const int *numbers, int count);\n"
                         "int main(void) { return sum(calloc(3, sizeof(int)), 3); }\n");
}

/* Each makes ./a.out. */
static const char *const builds[] = {
    "heapguard cc -Wall -Werror main.c sum.c",
    "heapguard cc -O2 -Werror -c main.c sum.c && heapguard cc -O2 -Werror main.o sum.o",
    "heapguard cc -S sum.c && heapguard cc -Werror -c sum.s && heapguard cc main.c sum.o -lc",
    "heapguard cc -x c sum.c - < main.c",
    "heapguard cc -shared -fPIC sum.c -o sum.so && heapguard cc main.c ./sum.so",
    "echo \"main.c '-o' \\\"a\\\".o\\\\ut @more\" > all && echo sum.c > more && heapguard cc @all",
    "printf 'a.out: main.o sum.o\\n\\t$(CC) $^\\n' > Makefile && make CC='heapguard cc'",
    "heapguard cc -c sum.c && cc main.c sum.o $(pkg-config --libs \"$BUILT\"/lib/*/heapguard.pc)",
    "heapguard cc -O2 -flto -Wl,--as-needed main.c sum.c",
};

TEST_EACH(each_way_of_building_gives_a_checked_program, COUNT_OF(builds) * COUNT_OF(compilers))
{
    write_sources(compilers[(size_t)_i % COUNT_OF(compilers)]);
    must_run("(%s) 2> said", builds[(size_t)_i / COUNT_OF(compilers)]);
    ck_assert_str_eq(run("grep -v 'clang was asked for' said").out, "");
    json_t *finding = only_finding(run("./a.out"), "heap-overflow");
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), 4);
    ck_assert_int_eq(number_at(finding, "block.size"), 12);
}

static const char *const questions[] = {
    "--version",
    "-dumpmachine",
    "-v",
    "",
    "-MM main.c",
    "-E -P sum.c",
    "-fsyntax-only main.c",
    "sum.c -o",
    "-c missing.c",
    "-o empty.h.gch empty.h",
    "-x c-header sum.c -o sum.gch",
    "-xc-header sum.c -o sum.gch",
};

TEST_EACH(a_line_that_links_nothing_gets_the_compilers_answer, COUNT_OF(compilers))
{
    write_sources(compilers[_i]);
    write_file("empty.h", "");
    for (size_t i = 0; i < COUNT_OF(questions); i++) {
        struct outcome ours = run("heapguard cc %s", questions[i]);
        struct outcome theirs = run("%s %s", compilers[_i], questions[i]);
        ck_assert_str_eq(ours.err, theirs.err);
        ck_assert_str_eq(ours.out, theirs.out);
        ck_assert_int_eq(ours.status, theirs.status);
    }
}

TEST_EACH(flags_that_conflict_are_dropped_with_a_note, COUNT_OF(compilers))
{
    write_sources(compilers[_i]);
    write_file("flags", "-static");
    struct outcome built = must_run("heapguard cc -fsanitize=address,shift @flags main.c sum.c");
    assert_contains(built.err, "dropped -fsanitize=address");
    assert_contains(built.err, "dropped -static");
    only_finding(run("./a.out"), "heap-overflow");
}

TEST_EACH(the_optimiser_invents_no_finding, COUNT_OF(compilers))
{
    for (const char *level = "0123s"; *level != '\0'; level++) {
        must_run("HEAPGUARD_CC=%s heapguard cc -O%c \"$SOURCE/tests/programs/optimised.c\"",
                 compilers[_i], *level);
        struct outcome outcome = run("./a.out");
        assert_silent(outcome);
        ck_assert_str_eq(outcome.out, "2027\n");
    }
}

TEST_EACH(the_compiler_still_knows_printf_and_the_maths_functions, COUNT_OF(compilers))
{
    write_sources(compilers[_i]);
    write_file("a.c", "#include <math.h>\n#include <stdio.h>\n"
                      "int main(int count, char **words) {\n"
                      "    return count > 1 ? printf(\"%d\", *words) : fabs(count) != 1;\n"
                      "}\n");
    assert_contains(must_run("heapguard cc -Wall a.c && ./a.out").err, "-Wformat");
}

TEST(a_32_bit_program_is_refused_with_the_cause)
{
    write_sources("gcc");
    struct outcome outcome = run("heapguard cc -m32 main.c sum.c");
    ck_assert_int_eq(outcome.status, 126);
    assert_contains(outcome.err, "without -m32");
    assert_lacks(run("heapguard cc -m32 -m64 main.c sum.c").err, "without -m32");
}

TEST(a_rebuilt_library_does_not_break_a_plain_program)
{
    write_sources("gcc");
    write_file("plain.c", "int sum(const int *numbers, int count);\n"
                          "int main(void) { return sum((int[]){1, -1}, 1); }\n");
    must_run("heapguard cc -shared -fPIC sum.c -o sum.so && gcc plain.c ./sum.so && ./a.out");
}

TEST(a_rebuilt_library_in_a_plain_program_says_that_it_goes_unchecked)
{
    write_sources("gcc");
    must_run("heapguard cc -shared -fPIC sum.c -o sum.so && cc main.c ./sum.so");
    assert_contains(must_run("./a.out").err, "no block will be checked");
    struct outcome advised = run("heapguard run ./a.out");
    only_finding(advised, "heap-overflow");
    assert_lacks(advised.err, "no block will be checked");
}

TEST(code_sees_the_header_and_no_sanitizer)
{
    write_file("a.c", "#include <heapguard.h>\n"
                      "#ifndef __SANITIZE_ADDRESS__\n"
                      "int main(void) { return (int)heapguard_check_heap(); }\n"
                      "#endif\n");
    assert_silent(run("heapguard cc a.c && ./a.out"));
}

TEST(the_environment_chooses_the_compiler)
{
    assert_contains(must_run("CC=clang heapguard cc --version").out, "clang");
    assert_lacks(must_run("CC='heapguard cc' heapguard cc --version").out, "clang");
    assert_lacks(must_run("CC=clang HEAPGUARD_CC=gcc heapguard cc --version").out, "clang");
    ck_assert_int_eq(run("HEAPGUARD_CC=no-such-compiler heapguard cc a.c").status, 127);
}

TEST(cmake_takes_it_for_a_compiler)
{
    write_sources("gcc");
    write_file("CMakeLists.txt", "cmake_minimum_required(VERSION 3.13)\n"
                                 "project(sum C)\n"
                                 "add_executable(sum main.c sum.c)\n");
    must_run("CC='heapguard cc' cmake -B checked && cmake --build checked");
    only_finding(run("checked/sum"), "heap-overflow");
}

TEST(code_that_talks_to_the_sanitizer_still_links)
{
    write_file("pool.c", "void __asan_poison_memory_region(void *, unsigned long);\n"
                         "void __asan_unpoison_memory_region(void *, unsigned long);\n"
                         "int main(void) {\n"
                         "#if __has_feature(address_sanitizer)\n"
                         "    __asan_poison_memory_region(main, 0);\n"
                         "    __asan_unpoison_memory_region(main, 0);\n"
                         "#endif\n"
                         "}\n");
    must_run("HEAPGUARD_CC=clang heapguard cc pool.c");
    assert_silent(run("./a.out"));
}
