/* Programs that do what breaks replacements for malloc. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

static const struct scenario correct[] = {
    {.program = "capacity", .name = "family_keeps_its_promises"},
    {.program = "capacity", .name = "family_keeps_its_promises", .options = "--fence=off"},
    {.program = "capacity", .name = "memory_is_reused_and_given_back"},
    {.program = "capacity", .name = "growing_buffer_seldom_moves"},
    {.program = "capacity", .name = "untouched_memory_stays_untouched"},
    {.program = "concurrency", .name = "timer_that_starts_threads"},
    {.program = "capacity", .name = "mallinfo_counts_live_bytes"},
    {.program = "hostile", .name = "exit_on_a_tiny_stack", .compiler = "gcc -Wl,-z,now"},
    {.program = "hostile",
     .name = "handler_allocates_on_a_small_stack",
     .compiler = "gcc -Wl,-z,now"},
    {.program = "hostile", .name = "handler_asks_for_a_stack_and_sets_none"},
    {.program = "hostile", .name = "first_open_gives_three"},
    {.program = "concurrency", .name = "fork_beside_getline_and_fflush"},
    {.program = "concurrency", .name = "fork_beside_the_loaders_lock"},
    {.program = "concurrency", .name = "dlclose_beside_malloc"},
    {.program = "concurrency", .name = "libgcc_still_unwinds"},
    {.program = "concurrency", .name = "signals_interrupt_malloc"},
    {.program = "concurrency", .name = "threads_come_trade_and_fork"},
    {.program = "concurrency",
     .name = "threads_come_trade_and_fork",
     .options = "--quarantine=0 --stats --log=log"},
    {.program = "concurrency", .name = "threads_come_trade_and_fork", .compiler = "heapguard cc"},
};

TEST_EACH(a_correct_program_runs_unharmed, COUNT_OF(correct))
{
    assert_silent(run_corrected(correct[_i]));
}

static const char *const with_a_double_free[] = {
    "every_descriptor_replaced", "descriptors_used_up",
    "stderr_closed_and_reused",  "smashed_stack",
    "coroutine_on_the_heap",     "thread_with_the_smallest_stack",
};

TEST_EACH(a_bug_is_still_reported_in_full, COUNT_OF(with_a_double_free))
{
    struct scenario scenario = {.program = "hostile", .name = with_a_double_free[_i]};
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, "double-free");
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_str_eq(string_at(finding, "stacks.fault.0.function"), "free_twice_if_wrong");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.0.function"), "free_twice_if_wrong");
    assert_contains(outcome.err, "hostile.c:");
    must_run("test ! -s data");
}

TEST_EACH(it_works_in_256_megabytes_of_address_space, 2)
{
    struct scenario scenario = {"capacity", "memory_runs_out_and_comes_back", NULL,
                                _i == 0 ? "gcc" : "heapguard cc", "ulimit -v 262144;"};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), "invalid-free");
    ck_assert_str_eq(string_at(finding, "stacks.fault.0.function"), "free_local_if_wrong");
}

TEST(functions_of_the_programs_own_do_not_stand_in_for_libcs)
{
    must_run("cc -g -w -fno-builtin \"$SOURCE/tests/programs/own_names.c\"");
    struct outcome outcome = run("heapguard run ./a.out");
    ck_assert_str_eq(outcome.out, "");
    ck_assert_str_eq(string_at(only_finding(outcome, "leak"), "stacks.alloc.0.function"), "main");
}

TEST(a_program_may_wrap_malloc_by_its_inner_name)
{
    write_file("wrap.c", "#include <stdlib.h>\n"
                         "void *__libc_calloc(size_t, size_t);\n"
                         "void *calloc(size_t n, size_t size) { return __libc_calloc(n, size); }\n"
                         "int main(void) { free(calloc(1, 1)); }\n");
    assert_silent(
        run("cc -fno-builtin wrap.c && LD_PRELOAD=\"$BUILT/lib/libheapguard.so\" ./a.out"));
}

TEST(a_child_with_address_sanitizer_runs_on_its_own_allocator)
{
    write_file("a.c", "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
                      "int main(int count, char **words) {\n"
                      "    char *copy = strdup(words[1]), *path = realpath(\".\", NULL);\n"
                      "    puts(copy), free(copy), free(path);\n"
                      "}\n");
    struct outcome outcome =
        run("gcc -fsanitize=address a.c && "
            "heapguard run sh -c 'ASAN_OPTIONS=detect_leaks=0 ./a.out ran; exit $?'");
    assert_silent(outcome);
    ck_assert_str_eq(outcome.out, "ran\n");
}
