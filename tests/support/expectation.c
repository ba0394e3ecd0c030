#include "tests/support/expectation.h"

json_t *assert_as_expected(struct scenario scenario, struct expectation expected)
{
    static const char *const stacks[] = {"fault", "alloc", "free"};
    scenario.name = expected.name;
    scenario.options = expected.options;
    assert_silent(run_corrected(scenario));

    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, expected.kind);
    ck_assert_int_eq(outcome.status, expected.status);
    ck_assert_str_eq(string_at(finding, "when"), expected.when);
    if (expected.block_size == NO_BLOCK)
        ck_assert_ptr_null(member(finding, "block"));
    else
        ck_assert_int_eq(number_at(finding, "block.size"), expected.block_size);
    for (unsigned i = 0; i < sizeof stacks / sizeof *stacks; i++)
        if (expected.marks >> i & 1)
            assert_marked_line(finding, scenario, stacks[i]);
    return finding;
}
