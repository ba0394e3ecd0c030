/* A loop that is checked ahead still stops at the very access. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

static const struct {
    const char *name, *kind;
    long offset;
} mistakes[] = {
    {"read_one_too_far", "heap-overflow", 400},
    {"filled_backwards_too_far", "heap-underflow", -4},
    {"last_element_never_set", "uninitialized-read", 396},
    {"every_other_element_set", "uninitialized-read", 164},
    {"copied_from_a_freed_block", "use-after-free", 0},
};

TEST_EACH(a_mistake_in_a_counted_loop_is_told_at_its_access, COUNT_OF(mistakes))
{
    struct scenario scenario = {"counted_loops", mistakes[_i].name,
                                .compiler = "heapguard cc -O2 -fchecking"};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), mistakes[_i].kind);
    assert_marked_line(finding, scenario, "fault");
    ck_assert_int_eq(number_at(finding, "access.offset"), mistakes[_i].offset);
}

TEST(a_counted_loop_asks_once)
{
    write_file("sum.c", "long sum(const long *all, int count) { long total = 0;\n"
                        "for (int i = 0; i < count; i++) total += all[i];\nreturn total; }\n");
    assert_contains(must_run("heapguard cc -O2 -S sum.c -o -").out, "__heapguard_sweep");
}
