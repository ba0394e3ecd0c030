/* The wrappers do what the table of libc says. */
#include "tests/support/scenario.h"

#include <stdio.h>

TEST(a_freed_block_is_refused_in_every_argument_of_every_function)
{
    struct outcome outcome = run_wrong(
        (struct scenario){"libc_table", "every_argument", "--fence=off --leaks=off",
                          .compiler = "gcc -I\"$SOURCE/src\" \"$SOURCE/src/protocol/libc.c\""});
    char name[64], verdict[16];
    size_t count = 0;
    int argument = 0, length = 0;
    for (const char *line = outcome.out;
         sscanf(line, " %63[^:]:%d %15s%n", name, &argument, verdict, &length) == 3;
         line += length) {
        ck_assert_msg(strcmp(verdict, "stopped") == 0, "%s let argument %d pass", name, argument);
        json_t *finding = json_array_get(outcome.findings, count++);
        ck_assert_str_eq(string_at(finding, "kind"), "use-after-free");
        if (strstr(name, "_unlocked") == NULL && strcmp(name, "bcmp") != 0)
            assert_contains(string_at(finding, "message"), name);
    }
    ck_assert_uint_gt(count, 300);
    ck_assert_uint_eq(json_array_size(outcome.findings), count);
}

TEST(spawn_actions_must_be_initialised)
{
    struct scenario scenario = {"libc_effects", "actions_never_initialised",
                                .compiler = "heapguard cc"};
    assert_silent(run_corrected(scenario));
    json_t *finding = json_array_get(run_wrong(scenario).findings, 0);
    ck_assert_str_eq(string_at(finding, "kind"), "uninitialized-read");
    assert_marked_line(finding, scenario, "fault");
}

TEST(a_call_sets_what_it_stores_and_no_more)
{
    struct scenario scenario = {"libc_effects", "stored_or_not", .compiler = "heapguard cc"};
    assert_silent(run_corrected(scenario));
    ck_assert_uint_eq(json_array_size(run_wrong(scenario).findings), 4);
}

TEST(bytes_that_recv_discards_are_not_stored)
{
    struct scenario scenario = {.program = "libc_effects", .name = "received_and_discarded"};
    assert_silent(run_corrected(scenario));
    only_finding(run_wrong(scenario), "heap-overflow");
}
