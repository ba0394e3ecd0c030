/* `heapguard cc` means what the plain compiler means, with the plugin and without it. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

static const char *const levels[] = {"-O0", "-O2"};

#define HEADERS "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"

TEST_EACH(the_warnings_are_the_plain_compilers, COUNT_OF(levels))
{
    write_file("a.c", HEADERS "static void idle(void) {}\n"
                              "int main(int count, char **words) {\n"
                              "    char small[4], *freed = malloc(8), *stale = words[0];\n"
                              "    int marks[5], sum;\n"
                              "    free(freed);\n"
                              "    strcpy(small, \"too long\");\n"
                              "    { char inner[2] = \"a\"; stale = inner; }\n"
                              "    for (int i = 0; i <= 5; i++) sum += marks[i] = count;\n"
                              "    return printf(\"%s%s%s\", freed, stale, small) + sum;\n"
                              "}\n");
    for (int strict = 0; strict < 2; strict++) {
        const char *flags = strict ? "-Wall -Werror" : "-Wall";
        struct outcome ours = run("heapguard cc %s %s -c a.c", levels[_i], flags);
        struct outcome theirs = run("gcc %s %s -c a.c", levels[_i], flags);
        assert_contains(ours.err, "use-after-free");
        ck_assert_str_eq(ours.err, theirs.err);
        ck_assert_int_eq(ours.status, strict);
    }
}

TEST(the_optimisers_warnings_come_in_other_formats_too)
{
    write_file("a.c", "int last(int idle) { int marks[3] = {1, 2, 3}; return marks[5]; }\n");
    const char *flags = "-O2 -Wall -Wextra -fdiagnostics-format=json -c a.c";
    struct outcome ours = run("heapguard cc %s", flags), theirs = run("gcc %s", flags);
    /* gcc 16 no longer has this format. */
    assert_contains(theirs.err, theirs.status == 0 ? "Warray-bounds" : "json");
    ck_assert_str_eq(ours.err, theirs.err);
}

/* Each ends with 0 and in silence when gcc builds it with these flags. */
static const char *const plain_programs[][2] = {
    {"", "#include <string.h>\n"
         "static const size_t length = strlen(\"hello\");\n"
         "int main(void) { return length != 5; }\n"},
    {"-std=gnu89", "int main(void) { char *text = (char *)malloc(3); strcpy(text, \"hi\"); "
                   "free(text); return 0; }\n"},
    {"", "#include \"myalloc.h\"\nint main(void) { free(malloc(8)); }\n"},
    {"-O2", HEADERS "static char *cache;\n"
                    "int main(void) { return (cache = malloc(100)) == NULL; }\n"},
    {"-O2", "volatile long left = 50000000;\n"
            "int odd(void);\n"
            "__attribute__((noipa)) int even(void) { return left-- ? odd() : 0; }\n"
            "__attribute__((noipa)) int odd(void) { return left-- ? even() : 1; }\n"
            "int main(void) { return even(); }\n"},
    {"-ftrivial-auto-var-init=zero",
     "int main(void) { int one, some[2]; return one + some[1]; }\n"},
    {"-O2 -flto -masm=intel -no-pie",
     HEADERS "int main(void) { char *a = strdup(\"\"), b = *a; free(a); return b; }\n"},
};

TEST_EACH(a_program_means_the_same, COUNT_OF(plain_programs))
{
    write_file("a.c", plain_programs[_i][1]);
    assert_silent(run("heapguard cc -w %s a.c && ./a.out", plain_programs[_i][0]));
}

TEST(a_rival_library_is_dropped_and_a_friendly_sanitizer_is_kept)
{
    write_file("a.c", "int main(int count, char **words) { return (1 << (count + 40)) * 0; }\n");
    struct outcome outcome =
        must_run("heapguard cc -fsanitize=address,undefined a.c -lasan && ./a.out");
    assert_contains(outcome.err, "dropped -lasan");
    assert_contains(outcome.err, "runtime error: shift exponent");
}

TEST(a_library_of_the_users_own_keeps_a_name_that_we_wrap)
{
    write_file("own.c", "int send(void) { return 7; }\n");
    write_file("a.c", "int send(void);\nint main(void) { return send() != 7; }\n");
    assert_silent(
        run("gcc -c own.c && ar rc libown.a own.o && heapguard cc a.c -L. -lown && ./a.out"));
}

TEST(a_plain_link_says_what_to_do)
{
    write_file("a.c", "int main(void) { return 0; }\n");
    assert_contains(run("heapguard cc -c a.c && gcc a.o").err, "link_this_with_heapguard_cc");
}

TEST(code_without_the_c_library_is_left_alone_with_a_note)
{
    write_file("a.c", "int get(int *from) { return *from; }\n");
    struct outcome outcome = must_run("heapguard cc -ffreestanding -c a.c && nm -u a.o");
    assert_contains(outcome.err, "compiled plainly");
    ck_assert_str_eq(outcome.out, "");
}

TEST(cmake_builds_c_and_cxx_together)
{
    write_file("get.c", "int get(int i) { int pair[2] = {0}; return pair[i]; }\n");
    write_file("main.cc", "extern \"C\" int get(int);\nint main() { return get(*new int(2)); }\n");
    write_file("CMakeLists.txt", "cmake_minimum_required(VERSION 3.13)\n"
                                 "project(both C CXX)\n"
                                 "add_library(get STATIC get.c)\n"
                                 "add_executable(both main.cc)\n"
                                 "target_link_libraries(both get)\n");
    must_run("CC='heapguard cc' CXX='heapguard c++' cmake -B checked && cmake --build checked");
    only_finding(run("checked/both"), "local-overflow");
}

/* A gcc whose headers are not installed. */
#define NO_HEADERS                                                                                 \
    "printf '#!/bin/sh\\ntest $1 = -print-file-name=plugin || exec gcc \"$@\"' > bare && chmod "   \
    "+x bare && export HEAPGUARD_CC=./bare"

/* How to lose the plugin, and the advice that should follow. */
static const char *const without_plugin[][2] = {
    {"export HEAPGUARD_CC=clang", "HEAPGUARD_CC=gcc"},
    {"rm copy/lib/heapguard/plugin.so && " NO_HEADERS, "-plugin-dev"},
};

TEST_EACH(without_the_plugin_flags_do_what_they_can, COUNT_OF(without_plugin))
{
    write_file(
        "a.c",
        "int main(int count, char **words) { int pair[2] = {0}; return pair[count + 1]; }\n");
    assert_lacks(must_run("heapguard cc --checks").out, "off");
    struct outcome outcome =
        run("mkdir copy && cp -a \"$BUILT/bin\" \"$BUILT/lib\" copy && %s && "
            "copy/bin/heapguard cc --checks && copy/bin/heapguard cc a.c && ./a.out",
            without_plugin[_i][0]);
    assert_contains(outcome.out, "off  overrun of a member");
    assert_contains(outcome.out, without_plugin[_i][1]);
    assert_contains(outcome.err, without_plugin[_i][1]);
    only_finding(outcome, "local-overflow");
}
