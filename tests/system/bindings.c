/* Each call reaches the function that it would reach without heapguard. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#define PROGRAMS "\"$SOURCE\"/tests/programs"

static const char *const ways[][2] = {
    {"gcc", "heapguard run"},
    {"gcc -Wl,-z,now -fno-plt", "heapguard run"},
    {"heapguard cc", ""},
};

TEST_EACH(a_library_keeps_its_own_functions_by_libcs_names, COUNT_OF(ways))
{
    must_run("gcc -std=c11 -g -DLIBRARY -shared -fPIC " PROGRAMS "/own_library.c -o libown.so && "
             "%s -std=c11 -g " PROGRAMS "/own_library.c -L. -lown -Wl,-rpath,. -o program",
             ways[_i][0]);
    struct outcome outcome = run("%s ./program", ways[_i][1]);
    ck_assert_str_eq(outcome.out, "8 7 3.5 1\n");
    ck_assert_str_eq(string_at(only_finding(outcome, "leak"), "stacks.alloc.0.function"), "clone");
}

TEST(wrappers_reach_the_current_version_of_a_function)
{
    write_file("program.c", "#include <stdlib.h>\n"
                            "int main(void) { char *p = realpath(\".\", 0); free(p); return !p; }");
    must_run("gcc -D_GNU_SOURCE -shared -fPIC " PROGRAMS "/oldest_versions.c -o oldest.so && "
             "gcc program.c -o program");
    assert_silent(run("LD_PRELOAD=\"$BUILT/lib/libheapguard.so ./oldest.so\" ./program"));
}

TEST(a_preloaded_library_still_stands_between_a_wrapper_and_libc)
{
    write_file("mock.c", "int rmdir(const char *path) { return 42; }");
    write_file("program.c", "#include <stdlib.h>\n#include <unistd.h>\n"
                            "int main(int count, char **words) {\n"
                            "    return rmdir(count > 1 ? malloc(0) : \"missing\"); }");
    must_run("gcc -shared -fPIC mock.c -o mock.so && gcc -w program.c -o program");
    ck_assert_int_eq(run("LD_PRELOAD=./mock.so heapguard run ./program").status, 42);
    only_finding(run("LD_PRELOAD=./mock.so heapguard run ./program wrong"), "heap-overflow");
}

TEST(gdb_steps_over_wrappers_and_malloc)
{
    write_file("program.c", "#include <stdlib.h>\n#include <string.h>\n"
                            "int main(int count, char **words) {\n"
                            "    char *copy = malloc(strlen(words[0]) + 1);\n"
                            "    free(strcpy(copy, words[0]));\n"
                            "    return 0;\n}\n");
    must_run("heapguard cc program.c -o program");
    const char *out = run("gdb -q -batch -iex 'set debug-file-directory /none' -ex 'b 4' -ex run "
                          "-ex step -ex step -ex 'info line' ./program")
                          .out;
    assert_contains(out, "Line 6 of \"program.c\"");
}

TEST(a_library_may_call_a_wrapper_before_heapguard_has_started)
{
    write_file("early.c",
               "#include <string.h>\n"
               "char *name = \"early\"; int length;\n"
               "__attribute__((constructor)) void start(void) { length = strlen(name); }");
    write_file("program.c", "extern int length; int main(void) { return length != 5; }");
    must_run("gcc -shared -fPIC early.c -o libearly.so && "
             "gcc program.c -L. -learly -Wl,-rpath,. -o program");
    assert_silent(run("heapguard run ./program"));
}

TEST(every_spelling_of_a_wrapped_function_is_wrapped)
{
    const char *script = "\"$SOURCE\"/tests/unwrapped-spellings";
    ck_assert_str_eq(must_run("%s \"$BUILT\"/lib/libheapguard.so", script).out, "");

    write_file("few.c", "void getdelim(void) {} void sscanf(void) {} void creat(void) {}\n"
                        "void explicit_bzero(void) {}\n");
    const char *found = must_run("gcc -w -shared few.c -o few.so && %s few.so", script).out;
    static const char *const known[] = {"__getdelim\n", "__isoc99_sscanf\n", "creat64\n",
                                        "__explicit_bzero_chk\n"};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        assert_contains(found, known[i]);
}
