/* A hang on a pipe says who holds its other end. */
#include "tests/support/scenario.h"

static const struct {
    const char *name, *blocked, *holder;
} hangs[] = {
    {"parent_keeps_writing_end", "(cat) waits to read from a pipe, made at",
     "this process still has its writing end, as descriptor 4"},
    {"parent_keeps_reading_end", "(yes) waits to write to a full pipe, made at",
     "this process still has its reading end, as descriptor 3"},
#ifndef HEAPGUARD_PORTABLE
    {"reader_keeps_writing_end", "this process waits to read from a pipe, made at",
     "this process still has its writing end, as descriptor 4"},
#endif
};

TEST_EACH(a_hang_names_the_pipe_and_its_holder, sizeof hangs / sizeof *hangs)
{
    struct scenario scenario = {"pipes", hangs[_i].name, .options = "--timeout=20"};
    assert_silent(run_corrected(scenario));
    scenario.options = "--timeout=1";
    struct outcome outcome = run_wrong(scenario);
    only_finding(outcome, "hang");
    assert_contains(outcome.err, hangs[_i].blocked);
    assert_contains(outcome.err, hangs[_i].holder);
    assert_contains(outcome.err, " pipe(ends);");
}
