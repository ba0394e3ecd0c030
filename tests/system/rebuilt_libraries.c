/* Rebuilt code that arrives late, that the first release built, or that uses a teaching arena. */
#include "tests/support/outcome.h"

/* It loads a library, has it write past a block or not, unloads it, and uses its addresses. */
static const char host[] =
    "#include <dlfcn.h>\n"
    "#include <stdlib.h>\n"
    "int main(int argc, char **argv) {\n"
    "    int *early = calloc(5, sizeof *early);\n"
    "    for (int i = 1; i <= 2; i++) {\n"
    "        void *library = dlopen(argv[i], RTLD_NOW);\n"
    "        ((void (*)(int *, int))dlsym(library, \"work\"))(early, atoi(argv[3]));\n"
    "        dlclose(library);\n"
    "    }\n"
    "    free(early);\n"
    "}\n";

static const char library[] = "static char first[SIZE], second[SIZE];\n"
                              "static void fill(char *bytes, int count) {\n"
                              "    while (count-- > 0) bytes[count] = 1;\n"
                              "}\n"
                              "void work(int *block, int mistake) {\n"
                              "    fill(first, SIZE + (mistake == 1));\n"
                              "    fill(second, SIZE);\n"
                              "    block[mistake == 2 ? 5 : 4] = 1;\n"
                              "}\n";

static void build_host(void)
{
    write_file("host.c", host);
    write_file("library.c", library);
    must_run("gcc -g host.c -o host");
}

static void assert_block_overrun(struct outcome outcome, long line)
{
    json_t *finding = only_finding(outcome, "heap-overflow");
    ck_assert_str_eq(string_at(finding, "when"), "at-access");
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), line);
    ck_assert_int_eq(number_at(finding, "stacks.alloc.0.line"), 4);
}

TEST(a_library_is_checked_from_when_it_is_loaded)
{
    build_host();
    must_run("heapguard cc -shared -fPIC -DSIZE=10 library.c -o a.so && "
             "heapguard cc -shared -fPIC -DSIZE=500 library.c -o b.so");
    assert_silent(run("heapguard run ./host ./a.so ./b.so 0"));
    assert_silent(run("ulimit -v 65536; heapguard run ./host ./a.so ./b.so 0"));
    json_t *finding = only_finding(run("./host ./a.so ./b.so 1"), "global-overflow");
    ck_assert_str_eq(string_at(finding, "variable.name"), "first");
    assert_block_overrun(run("heapguard run --fence=off ./host ./a.so ./b.so 2"), 8);
}

#define FIRST_RELEASE_CC                                                                           \
    "gcc -g -fsanitize=kernel-address -fsanitize-recover=kernel-address -fno-plt "                 \
    "--param=asan-instrumentation-with-call-threshold=0 --param=asan-stack=0 "                     \
    "--param=asan-globals=0 -Wl,--no-as-needed \"$BUILT/lib/libheapguard.so\" "                    \
    "-Wl,-rpath,\"$BUILT/lib\" checks.o"

TEST(what_the_first_release_built_is_still_checked)
{
    build_host();
    must_run("gcc -c -O2 -fPIC -fno-plt \"$SOURCE/tests/programs/first_release_checks.c\" "
             "-o checks.o && " FIRST_RELEASE_CC
             " -shared -fPIC -DSIZE=10 library.c -o a.so && " FIRST_RELEASE_CC " host.c -o old");
    assert_silent(run("./old ./a.so ./a.so 0"));
    assert_block_overrun(run("./old ./a.so ./a.so 2"), 8);
    assert_block_overrun(run("heapguard run --fence=off ./host ./a.so ./a.so 2"), 8);
}

static const char arena_client[] =
    "#include <stdlib.h>\n"
    "#include <heapguard/mem.h>\n"
    "int main(int argc, char **argv) { int mistake = atoi(argv[1]); START;\n"
    "    int *block = GET(5 * sizeof *block);\n"
    "    for (int i = mistake == 1; i < 5; i++) block[i] = i;\n"
    "    volatile int sum = block[0] * block[mistake == 2 ? 5 : 4];\n"
    "    PUT(block);\n"
    "    return mistake == 3 && block[0] == 9;\n"
    "}\n";

TEST_EACH(blocks_of_an_arena_are_checked_as_the_heaps_are, 2)
{
    static const char *const builds[] = {
        "-DSTART= -DGET=malloc -DPUT=free",
        "-include mem_os.h '-DSTART=mem_init()' "
        "-DGET=mem_alloc -DPUT=mem_free -L\"$BUILT/lib\" -lheapguard-arena"};
    const char *start = _i == 0 ? "heapguard run --arena=100000 ./a.out" : "./a.out";
    write_file("client.c", arena_client);
    must_run("heapguard cc client.c %s", builds[_i]);
    assert_silent(run("%s 0", start));
    json_t *unset = only_finding(run("%s 1", start), "uninitialized-read");
    ck_assert_int_eq(number_at(unset, "stacks.fault.0.line"), 6);
    assert_block_overrun(run("%s 2", start), 6);
    json_t *late = only_finding(run("%s 3", start), "use-after-free");
    ck_assert_int_eq(number_at(late, "stacks.fault.0.line"), 8);
    ck_assert_int_eq(number_at(late, "stacks.free.0.line"), 7);
}
