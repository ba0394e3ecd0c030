/* Every course's compiler gives all checks, or else heapguard says that it does not. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <stdlib.h>
#include <unistd.h>

#define FEWER "has fewer checks than it could"

/* Only the plugin sees that `total` was never set. */
static void write_sources(void)
{
    setenv("XDG_CACHE_HOME", getcwd(NULL, 0), 1);
    write_file("sum.c", "int sum(int last) {\n"
                        "    int total;\n"
                        "    while (last > 0) total += last--;\n"
                        "    return total;\n"
                        "}\n");
    write_file("main.c", "int sum(int last);\nint main(void) { sum(3); }\n");
    write_file("Makefile", "a.out: main.o sum.o\n\t$(CC) $(CFLAGS) $^\n");
}

static void assert_all_checks(struct outcome build)
{
    assert_lacks(assert_succeeded(build).err, FEWER);
    only_finding(run("./a.out"), "uninitialized-read");
}

static void assert_says_once(struct outcome build, const char *advice)
{
    assert_contains(assert_succeeded(build).err, FEWER);
    assert_contains(build.err, advice);
    assert_lacks(strstr(build.err, FEWER) + 1, FEWER);
}

#define CS50_FLAGS                                                                                 \
    "-ferror-limit=1 -gdwarf-4 -ggdb3 -O0 -Qunused-arguments -std=c11 -Wall -Werror -Wextra "      \
    "-Wno-gnu-folding-constant -Wno-sign-compare -Wno-unused-parameter -Wshadow"

static const char *const builds_with_clang[] = {
    ("make CC=clang CFLAGS='" CS50_FLAGS " -Wno-uninitialized'"),
    "make CC=clang CFLAGS='-Weverything -glldb -flto=thin -Xclang -fcolor-diagnostics'",
    "make CC=clang++ CFLAGS='-stdlib=libstdc++ -std=c++17'",
    "sh -c 'clang -x c main.c - < sum.c'",
    "sh -c 'CC=clang cmake . && cmake --build .' > log && grep 'identification is Clang' log",
};

TEST_EACH(a_build_that_names_clang_gets_all_checks, COUNT_OF(builds_with_clang))
{
    write_sources();
    write_file("CMakeLists.txt", "cmake_minimum_required(VERSION 3.13)\nproject(x C)\n"
                                 "add_executable(a.out main.c sum.c)\n");
    struct outcome build = run("heapguard build %s", builds_with_clang[_i]);
    assert_contains(build.err, "judged the source, and g");
    assert_contains(build.err, "rebuilt 2 files with checks");
    assert_all_checks(build);
}

TEST(clang_keeps_its_verdict_on_the_source)
{
    write_sources();
    write_file("loose.c", "int same(int n) { n = n; return n; }\n");
    struct outcome refused = run("heapguard build clang -Wall -Werror -c loose.c");
    ck_assert_int_eq(refused.status, 1);
    assert_contains(refused.err, run("clang -Wall -Werror -c loose.c").err);
    write_file("falls.c", "int f(int n) { switch (n) { case 1: n++; default: return n; } }\n");
    must_run(
        "! gcc -Wextra -Werror -c falls.c && heapguard build clang -Wextra -Werror -c falls.c");
}

TEST(a_const_integer_is_a_constant_as_clang_has_it)
{
    write_sources();
    write_file("main.c", "int sum(int last);\n"
                         "const unsigned N = 26;\n"
                         "int *table[N];\n"
                         "int main(void) {\n"
                         "    { const int N = 2; int pair[N] = {1, 2};\n"
                         "      switch (pair[1]) { case N: sum(sizeof pair); } }\n"
                         "    return sizeof table != N * sizeof *table || N != 26;\n"
                         "}\n");
    assert_all_checks(run("heapguard build make CC=clang"));
    must_run("./a.out");
}

TEST(what_only_clang_accepts_is_left_to_clang)
{
    write_sources();
    write_file("main.c", "int sum(int *_Nullable none);\n"
                         "int main(void) { int pair[2] = {0}, *end = pair + 2; return *end; }\n");
    assert_says_once(run("heapguard build make CC=clang"), "gcc refused what clang accepts");
    only_finding(run("./a.out"), "local-overflow");
}

static const char *const asking_for_clang[] = {
    "HEAPGUARD_CC=clang heapguard cc main.c sum.c",
    "HEAPGUARD_CC=clang make CC='heapguard cc'",
    "HEAPGUARD_CC=clang heapguard build make CC=clang",
};

TEST_EACH(clang_makes_the_code_if_the_user_asks_for_it, COUNT_OF(asking_for_clang))
{
    write_sources();
    assert_says_once(run("%s", asking_for_clang[_i]), "export HEAPGUARD_CC=gcc");
    assert_silent(run("./a.out"));
}

/* How sum.c was compiled before, and what is said of that. */
static const char *const leftovers[][2] = {
    {"gcc -c sum.c -o part.o", "part.o was not compiled with"},
    {"HEAPGUARD_CC=clang heapguard cc -c sum.c -o part.o", "compiled earlier"},
    {"HEAPGUARD_CC=clang heapguard cc -c sum.c && ar rc part.a sum.o", "compiled earlier"},
};

TEST_EACH(a_part_with_fewer_checks_is_noticed_at_the_link, COUNT_OF(leftovers))
{
    write_sources();
    must_run("%s", leftovers[_i][0]);
    assert_says_once(run("heapguard build gcc -s -Wl,--gc-sections main.c part.?"),
                     leftovers[_i][1]);
}

TEST(assembly_has_no_checks_to_miss)
{
    write_sources();
    write_file("data.s", ".section .note.GNU-stack, \"\", %progbits\n");
    assert_all_checks(run("gcc -c data.s && heapguard cc main.c sum.c data.o"));
}

/* It says that it is gcc 11, and leaves a mark when it compiles. */
static void put_old_gcc_first(void)
{
    must_run("mkdir old");
    write_file("old/gcc", "#!/bin/sh\n"
                          "test \"$1\" != -v || exec printf '\\ngcc version 11.4.0\\n'\n"
                          "touch judged; PATH=/usr/bin exec gcc \"$@\"\n");
    must_run("chmod +x old/gcc");
}

TEST(a_newer_gcc_makes_the_code_for_one_that_is_too_old)
{
    write_sources();
    put_old_gcc_first();
    assert_all_checks(run("PATH=$PWD/old:$PATH heapguard cc main.c sum.c && rm judged"));
    assert_all_checks(run("PATH=$PWD/old:$PATH heapguard build make CC=gcc && rm judged"));
    assert_contains(must_run("PATH=$PWD/old \"$BUILT/bin/heapguard\" cc --checks").out,
                    "apt-get install gcc-12 g++-12 gcc-12-plugin-dev");
}

/* As after an update of gcc, the installed plugin takes this gcc for another. */
static void copy_with_a_misfit_plugin(void)
{
    must_run("mkdir copy && cp -a \"$BUILT/bin\" \"$BUILT/lib\" copy && "
             "sed -i s/--enable-languages=/--enable-languagez=/ copy/lib/heapguard/plugin.so");
}

TEST(the_plugin_is_built_once_for_a_gcc_that_it_does_not_fit)
{
    write_sources();
    copy_with_a_misfit_plugin();
    must_run("mkdir spy && ln -s /usr/bin/gcc spy");
    write_file("spy/g++", "#!/bin/sh\necho built >> builds\nexec /usr/bin/g++ \"$@\" -O0\n");
    assert_all_checks(run("chmod +x spy/g++ && PATH=$PWD/spy:$PATH "
                          "copy/bin/heapguard build make -j2 CC=gcc"));
    ck_assert_str_eq(read_file("builds"), "built\n");
}

TEST(a_plugin_that_cannot_be_built_is_no_secret)
{
    write_sources();
    copy_with_a_misfit_plugin();
    write_file("copy/lib/heapguard/plugin.cc", "#error of this test\n");
    assert_says_once(run("copy/bin/heapguard build make"), "could not be built");
    assert_contains(must_run("cat heapguard/plugin-*/errors").out, "of this test");
}

TEST(meson_keeps_the_checks_and_its_probes_do_not_count)
{
    write_sources();
    write_file("meson.build", "project('x', 'c')\nmeson.get_compiler('c').has_header('stdio.h')\n"
                              "executable('a.out', 'main.c', 'sum.c')\n");
    assert_contains(must_run("heapguard build meson setup out").err, "none of your files");
    assert_all_checks(run("ninja -C out && cp out/a.out ."));
}

TEST(ccache_hides_no_file_from_the_build)
{
    write_sources();
    for (int round = 0; round < 2; round++)
        assert_all_checks(run("CCACHE_DIR=$PWD/objects heapguard build make -B CC='ccache gcc'"));
}
