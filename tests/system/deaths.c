/* Every death gets a report, and keeps its own signal. */
#include "arch/processor.h"
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define NOW "at-access"
#define FATAL "fatal-signal"

static const struct scenario program = {.program = "deaths",
                                        .compiler = "gcc -fno-stack-protector"};

static struct scenario named(const char *name, const char *options)
{
    struct scenario scenario = program;
    scenario.name = name;
    scenario.options = options;
    return scenario;
}

static const struct {
    const char *name, *kind;
    int signal;
    unsigned marks;
    const char *words;
} deaths[] = {
    {"assertion", "failed-assertion", SIGABRT, MARK_FAULT, "used = 8, room = 7"},
    {"plain_abort", FATAL, SIGABRT, MARK_FAULT, "stopped itself with abort"},
    {"past_the_end_of_a_file", FATAL, SIGBUS, MARK_FAULT, "mapped file has no data"},
    {"stack_protector", "local-overflow", SIGABRT, 0, "Countess of Lovelace"},
    {"fortified", FATAL, SIGABRT, MARK_FAULT, "before it could overflow"},
    {"short_text_over_the_return_address", "wild-access", SIGSEGV, 0, "0123456789abcdefWXYZ!"},
    {"text_over_a_pointer", "wild-access", SIGSEGV, MARK_FAULT, "lies before student.mark"},
    {"signals_blocked", "null-dereference", SIGSEGV, 0, "number = NULL"},
    {"abort_after_a_handled_assertion", FATAL, SIGABRT, MARK_FAULT, "stopped itself with abort"},
#ifdef ARCH_AARCH64
    /* A division by zero and a misaligned access raise no signal there. */
    {"trap", FATAL, SIGTRAP, MARK_FAULT, "reached a trap"},
    {"text_over_the_return_address", "wild-access", SIGSEGV, 0, "put text over the return address"},
#else
    {"division", "division-by-zero", SIGFPE, MARK_FAULT, "count = 0"},
    {"smallest_by_minus_one", "division-by-zero", SIGFPE, MARK_FAULT, "too large for its type"},
    {"trap", FATAL, SIGILL, MARK_FAULT, "reached a trap"},
    {"misaligned", "wild-access", SIGSEGV, MARK_FAULT, "not a multiple of 16"},
    {"text_over_the_return_address", "wild-access", SIGSEGV, 0,
     "put text over the return address of greet"},
    {"handler_blocks_everything", "division-by-zero", SIGFPE, 0, "divide_in_handler"},
    {"handler_raises_it_again", "division-by-zero", SIGFPE, MARK_FAULT, "by zero"},
#endif
};

TEST_EACH(a_death_is_explained, COUNT_OF(deaths))
{
    struct scenario scenario = named(deaths[_i].name, NULL);
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, deaths[_i].kind);
    ck_assert_int_eq(outcome.status, 128 + deaths[_i].signal);
    if (deaths[_i].marks != 0)
        assert_marked_line(finding, scenario, "fault");
    assert_contains(outcome.err, deaths[_i].words);
}

TEST(a_death_takes_the_exit_code_and_keeps_the_output)
{
    struct outcome outcome = run_wrong(named("assertion", "--exit-code=9"));
    ck_assert_int_eq(outcome.status, 9);
    ck_assert_str_eq(outcome.out, "so far\n");
}

/* qemu keeps no SIGSEGV pending, even for a plain program. */
#if !EMULATED
TEST(blocked_signals_behave_as_ever)
{
    assert_silent(run_corrected(named("masks_keep_their_meaning", NULL)));
}
#endif

TEST(a_death_in_a_child_changes_no_status_and_no_output)
{
    struct scenario scenario = named("runner_expects_deaths", "--exit-code=9");
    struct outcome aborts = run_corrected(scenario);
    assert_silent(aborts);
    ck_assert_str_eq(aborts.out, "once\n");
    if (!ARCH_DIVISION_FAULTS)
        return;
    struct outcome divides = run_wrong(scenario);
    only_finding(divides, "division-by-zero");
    ck_assert_int_eq(divides.status, 0);
    ck_assert_str_eq(divides.out, "once\n");
}

/* Only the port to x86-64 wipes the stack, and knows the frame that has just returned. */
#ifdef ARCH_X86_64
static const char *const unset[] = {"unset_pointer_after_printf", "unset_pointer_after_malloc",
                                    "unset_pointer_after_strcpy"};

TEST_EACH(what_we_leave_on_the_stack_hides_no_crash, COUNT_OF(unset))
{
    assert_silent(run_corrected(named(unset[_i], NULL)));
    struct outcome outcome = run_wrong(named(unset[_i], NULL));
    ck_assert_int_eq(outcome.status, SEGFAULTED);
    assert_contains(outcome.err, "in store_through_unset_pointer");
}

TEST(a_smashed_frame_names_its_array_and_not_its_closing_brace)
{
    struct outcome outcome = run_wrong(named("text_over_the_return_address", NULL));
    json_t *finding = only_finding(outcome, "wild-access");
    ck_assert_str_eq(string_at(finding, "when"), "later");
    ck_assert_str_eq(string_at(finding, "signal.cause"), "return");
    assert_contains(outcome.err, "copy, of 8 bytes");
    assert_contains(outcome.err, "heapguard cc");
    assert_lacks(outcome.err, "| }");
}
#endif

static const struct {
    const char *name, *options;
} covered[] = {{"assertion", ""}, {"division", "--exit-code=9"}};

TEST(a_death_keeps_the_coverage_data)
{
    must_run(
        "gcc -w -g --coverage -D_GNU_SOURCE \"$SOURCE/tests/programs/scenarios/deaths.c\" -o p");
    for (size_t i = 0; i < COUNT_OF(covered); i++) {
        run("rm -f *.gcda; heapguard run %s ./p %s wrong", covered[i].options, covered[i].name);
        must_run("gcov -t p-deaths.gcda | grep -E '^ +1\\*?:.*SCENARIO\\(%s\\)'", covered[i].name);
    }
}

TEST(a_report_does_not_grow_the_stack_down_to_a_wild_address)
{
    write_file("a.c", "struct node { struct node *next; };\n"
                      "int main(void) {\n"
                      "    struct node here, *far = (struct node *)((char *)&here - (64 << 20));\n"
                      "    return far->next != 0;\n"
                      "}\n");
    must_run("gcc -g -w a.c");
    struct outcome outcome = run("ulimit -S -s 8192; exec heapguard run ./a.out");
    only_finding(outcome, "wild-access");
    ck_assert_int_eq(outcome.status, 128 + SIGSEGV);
}

static const char *const bad_calls[][3] = {
    {"((void (*)(void))calloc(1, 20))();", "wild-access", "called a function at"},
    {"((void (*)(void))0x1234)();", "wild-access", "address 0x1234"},
    {"pthread_create(&thread, NULL, work(NULL), NULL);", "null-dereference", "a.c:7"},
    {"pthread_create(&thread, NULL, work, &thread);", "stack-exhaustion", "huge, declared at"},
};

TEST_EACH(a_call_that_cannot_be_made_is_told_as_that, COUNT_OF(bad_calls))
{
    write_file("a.c", "#include <pthread.h>\n#include <stdlib.h>\n"
                      "void *fill(void) { char huge[40 << 20]; huge[0] = 1; return NULL; }\n"
                      "void *work(void *job) { return job ? fill() : NULL; }\n"
                      "int main(void) {\n    pthread_t thread;\n");
    must_run("echo '%s pthread_join(thread, NULL); }' >> a.c; heapguard cc -w a.c",
             bad_calls[_i][0]);
    struct outcome outcome = run("ulimit -S -s 8192; exec ./a.out");
    only_finding(outcome, bad_calls[_i][1]);
    assert_contains(outcome.err, bad_calls[_i][2]);
    ck_assert_int_eq(outcome.status, 128 + SIGSEGV);
}

TEST(an_assertion_in_a_child_is_reported_if_nobody_can_expect_it)
{
    struct scenario scenario = named("parent_ignores_a_failed_assertion", NULL);
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, "failed-assertion"), scenario, "fault");
    ck_assert_int_eq(outcome.status, 0);
}
