/* Correct code of rare kinds still runs under `heapguard cc`. */
#include "tests/support/outcome.h"

TEST_EACH(odd_members_at_the_end_of_a_block_are_judged_by_their_own_bytes, 2)
{
    write_file(
        "a.c",
        "#include <stdlib.h>\n"
        "struct __attribute__((packed)) odd { char tag; unsigned low : 20, high : 4; int last; };\n"
        "int main(int argc, char **argv) {\n"
        "    struct odd *odd = malloc(sizeof *odd + 1 - argc);\n"
        "    odd->low = odd->last = 0;\n"
        "    int sum = odd->low + odd->last;\n"
        "    free(odd);\n"
        "    return sum;\n"
        "}\n");
    assert_silent(
        run("HEAPGUARD_CC=%s heapguard cc a.c 2> notes && ./a.out", _i == 0 ? "gcc" : "clang"));
    only_finding(run("./a.out short"), "heap-overflow");
}

TEST(a_nested_function_can_be_called_through_a_pointer)
{
    write_file("a.c", "int main(void) {\n"
                      "    int sum = -3;\n"
                      "    void add(int number) { sum += number; }\n"
                      "    void (*volatile pointer)(int) = add;\n"
                      "    pointer(3);\n"
                      "    return sum;\n"
                      "}\n");
    must_run("heapguard cc a.c -z execstack");
    assert_silent(run("./a.out"));
}

TEST(a_program_that_limits_its_address_space_can_still_start_threads)
{
    write_file(
        "a.c",
        "#include <pthread.h>\n#include <sys/resource.h>\n"
        "void *work(void *job) { return job; }\n"
        "int main(void) {\n"
        "    pthread_t thread;\n"
        "    setrlimit(RLIMIT_AS, &(struct rlimit){200 << 20, 200 << 20});\n"
        "    return pthread_create(&thread, NULL, work, NULL) || pthread_join(thread, NULL);\n"
        "}\n");
    assert_silent(run("heapguard cc a.c && ./a.out"));
}

TEST(variadic_arguments_may_lie_where_longjmp_left_a_frame)
{
    write_file(
        "a.c",
        "#include <setjmp.h>\n#include <stdarg.h>\n#include <stdio.h>\n"
        "jmp_buf back; char *kept;\n"
        "void fail(void) {\n"
        "    char a[100], b[100], c[100], d[100], e[100], f[100];\n"
        "    sscanf(\"\", \"\", a, b, c, d, e, f);\n"
        "    longjmp(back, 1);\n"
        "}\n"
        "int sum(int count, ...) {\n"
        "    va_list list;\n"
        "    int total = 0;\n"
        "    va_start(list, count);\n"
        "    while (count-- > 0) total += va_arg(list, int);\n"
        "    va_end(list);\n"
        "    return total;\n"
        "}\n"
        "int below(int depth) { return depth ? below(depth - 1) : sum(5, 1, 2, 3, 4, -10); }\n"
        "int deep(int calls) { /* uses up the fake stack */\n"
        "    char pad[24]; kept = pad;\n"
        "    if (calls > 0) return deep(calls - 1);\n"
        "    for (volatile int depth = 0; depth < 40; depth++) {\n"
        "        if (!setjmp(back)) fail();\n"
        "        if (below(depth)) return 1;\n"
        "    }\n"
        "    return 0;\n"
        "}\n"
        "int main(void) { return deep(2000); }\n");
    assert_silent(run("heapguard cc -w a.c && ./a.out"));
}
