/* <heapguard.h>, and the `stats` option. */
#include "tests/support/outcome.h"

#include <stdlib.h>

static void build(const char *compiler)
{
    must_run(
        "%s -g -ansi -pedantic -Wall -Wextra -Werror -Wno-use-after-free "
        "\"$SOURCE/tests/programs/interface.c\" $(pkg-config --cflags --libs heapguard) -o program",
        compiler);
}

TEST(a_program_can_ask_about_its_heap)
{
    build("gcc");
    struct outcome outcome = must_run("./program");
    ck_assert_str_eq(outcome.out, "0 damaged, 0 lost\n");
    assert_contains(outcome.err, "block #2, 10 bytes");
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}

TEST(a_check_reports_at_once_and_only_once)
{
    build("gcc");
    struct outcome outcome = run("heapguard run --keep-going ./program wrong");
    ck_assert_str_eq(outcome.out, "1 damaged, 2 lost\n");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_uint_eq(json_array_size(outcome.findings), 3);
    ck_assert_str_eq(string_at(outcome.findings, "0.kind"), "heap-overflow");
    ck_assert_str_eq(string_at(outcome.findings, "2.kind"), "leak");
}

TEST(stats_count_the_calls_and_name_the_busiest_site)
{
    write_file("busy.c", "#include <stdlib.h>\n"
                         "int main(void) {\n"
                         "    for (int i = 0; i < 9; i++) free(malloc(100));\n"
                         "    free(realloc(malloc(1), 500));\n"
                         "}\n");
    struct outcome outcome = must_run("cc -g -fno-builtin busy.c && heapguard run --stats ./a.out");
    assert_contains(outcome.err, "10 to allocate, 1 to resize, 10 to free; 1401 bytes");
    assert_contains(outcome.err, "501 bytes in use at once");
    assert_contains(outcome.err, "9 calls          900 bytes  busy.c:3 in main");
}

TEST_EACH(glibcs_statistics_count_the_live_bytes, 2)
{
    write_file("ask.c", "#include <malloc.h>\n"
                        "int main(void) {\n"
                        "    setbuf(stdout, NULL);\n"
                        "    void *kept = malloc(100000);\n"
                        "    free(malloc(5000));\n"
                        "    malloc_stats();\n"
                        "    malloc_info(0, stdout);\n"
                        "    int wrong = mallinfo2().uordblks != 100000;\n"
                        "    free(kept);\n"
                        "    return wrong;\n"
                        "}\n");
    struct outcome outcome =
        must_run("cc -fno-builtin ask.c && heapguard run %s ./a.out", _i ? "--arena=1000000" : "");
    assert_contains(outcome.err, "in use bytes     =     100000\n");
    assert_contains(outcome.out, "<system type=\"current\"");
    long mapped = strtol(strstr(strstr(outcome.out, "\"current\""), "size=\"") + 6, NULL, 10);
    long spare = strtol(strstr(strstr(outcome.out, "\"rest\""), "size=\"") + 6, NULL, 10);
    ck_assert_int_eq(mapped - spare, 100000);
}
