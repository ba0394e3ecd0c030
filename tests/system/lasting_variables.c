/* The variables that only the plugin gives red zones, and `cin >>`, which only it can measure. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

static const char *const levels[] = {"-O0", "-O2"};

TEST_EACH(argv_ends_at_its_null, COUNT_OF(levels))
{
    write_file("a.c", "#include <stdio.h>\n"
                      "int main(int argc, char **argv) {\n"
                      "    return argv[2] != NULL;\n"
                      "}\n");
    must_run("heapguard cc -fchecking %s a.c", levels[_i]);
    assert_silent(run("./a.out one"));
    json_t *finding = only_finding(run("./a.out"), "global-overflow");
    ck_assert_str_eq(string_at(finding, "variable.name"), "argv");
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), 3);
    if (_i == 0)
        ck_assert_str_eq(string_at(finding, "hints.0.id"), "missing-argument");
}

TEST(argv_may_be_changed_be_long_and_outlast_main)
{
    write_file(
        "a.c",
        "#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>\n"
        "static char **kept;\n"
        "static void last(void) { if (strcmp(kept[0], \"renamed\")) abort(); }\n"
        "int main(int argc, char **argv, char **envp) {\n"
        "    if (argc == 1) return argv[1] != NULL;\n"
        "    while (getopt(argc, argv, \"v\") != -1) {}\n"
        "    argv[0] = strdup(\"renamed\");\n"
        "    kept = argv, atexit(last);\n"
        "    return argv[argc] != NULL || envp[0] == NULL || strcmp(argv[optind], \"1\") ||\n"
        "           main(1, (char *[]){\"again\", NULL}, envp);\n"
        "}\n");
    must_run("heapguard cc a.c");
    assert_silent(run("./a.out 1 -v && ./a.out $(seq 254) && ./a.out $(seq 1000)"));
}

TEST_EACH(each_threads_own_array_has_a_red_zone, COUNT_OF(levels))
{
    write_file("a.c",
               "#include <pthread.h>\n#include <stdlib.h>\n"
               "_Thread_local char laps[5] = {1, 2}, best[5];\n"
               "__attribute__((noipa)) void reset(char *times, long count) {\n"
               "    while (count-- > 0) times[count] = 9;\n"
               "}\n"
               "void *work(void *count) {\n"
               "    if (laps[1] != 2 || laps[4] != 0) abort();\n"
               "    reset(laps, (long)count), reset(best, 5);\n"
               "    return NULL;\n"
               "}\n"
               "int main(int argc, char **argv) {\n"
               "    pthread_t thread;\n"
               "    work((void *)atol(argv[1]));\n"
               "    for (int i = 0; i < 2; i++) {\n"
               "        pthread_create(&thread, NULL, work, (void *)(i ? atol(argv[2]) : 5));\n"
               "        pthread_join(thread, NULL);\n"
               "    }\n"
               "}\n");
    must_run("heapguard cc -fchecking %s a.c", levels[_i]);
    assert_silent(run("./a.out 5 5"));
    for (int in_thread = 0; in_thread < 2; in_thread++) {
        json_t *finding =
            only_finding(run("./a.out %s", in_thread ? "5 6" : "6 5"), "global-overflow");
        ck_assert_str_eq(string_at(finding, "variable.name"), "laps");
        ck_assert_int_eq(number_at(finding, "variable.size"), 5);
    }
}

TEST(common_arrays_are_still_merged_and_have_red_zones)
{
    write_file("a.c",
               "#include <string.h>\n"
               "char postcode[6], town[8]; int visits;\n"
               "void visit(const char *);\n"
               "int main(int argc, char **argv) {\n"
               "    visit(argv[1]);\n"
               "    return strcmp(postcode, argv[1]) || strcmp(town, \"Ely\") || visits != 1;\n"
               "}\n");
    write_file("b.c", "#include <string.h>\n"
                      "char postcode[6], town[8] = \"Ely\"; int visits;\n"
                      "void visit(const char *code) { strcpy(postcode, code), visits++; }\n");
    ck_assert_str_eq(must_run("heapguard cc -fcommon a.c b.c").err, "");
    assert_silent(run("./a.out AB123"));
    json_t *finding = only_finding(run("./a.out AB1234"), "global-overflow");
    ck_assert_str_eq(string_at(finding, "variable.name"), "postcode");
}

TEST(a_word_that_is_too_long_stops_at_the_line_that_reads_it)
{
    write_file("a.cpp", "#include <iostream>\n"
                        "int main() {\n"
                        "    char name[8], *last = new char[4];\n"
                        "    std::cin >> name;\n"
                        "    std::cin.exceptions(std::ios::eofbit);\n"
                        "    try { std::cin >> last; } catch (...) { std::cout << last; }\n"
                        "    std::cin.exceptions(std::ios::goodbit);\n"
                        "    std::cin >> last;\n"
                        "    delete[] last;\n"
                        "}\n");
    must_run("heapguard c++ -std=c++17 -fchecking a.cpp");
    struct outcome fitting = run("printf 'Dorothy Ada' | ./a.out");
    assert_silent(fitting);
    ck_assert_str_eq(fitting.out, "Ada");
    json_t *finding = only_finding(run("echo Dorothea Ada | ./a.out"), "local-overflow");
    assert_contains(string_at(finding, "report"), "a.cpp:4 in main");
    ck_assert_str_eq(string_at(finding, "hints.0.id"), "unlimited-input");
    finding = only_finding(run("echo Ada Dorothea | ./a.out"), "heap-overflow");
    assert_contains(string_at(finding, "report"), "a.cpp:6 in main");
}
