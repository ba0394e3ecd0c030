/* A leak is told at the line that gave up its last pointer, or at none. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#include <stdio.h>
#include <unistd.h>

static const char rebuilt[] = "heapguard cc -fchecking";

struct loss {
    const char *name, *hint;
    const char *said; /* somewhere in the report */
};

static const struct loss losses[] = {
    {"variable_assigned", "pointer-overwritten", "was name. The block holds \"first\"."},
    {"never_used", "pointer-overwritten", "remove the allocation"},
    {"global_assigned", "pointer-overwritten", "free(names[i])"},
    {"early_return", "missing-free", "free(line)"},
    {"break_on_two_tests", "missing-free", "free(word)"},
    {"end_of_loop", "missing-free", "free(word)"},
    {"token_outlives_line", "pointer-overwritten", "free(line)"},
    {"swapped_first", "missing-free", "was right. The block holds \"left\"."},
    {"result_passed_on", "result-not-kept", "the result of strdup"},
    {"result_walked_by_callee", "result-not-kept", "the result of strdup"},
    {"struct_copied_over", "pointer-overwritten", "free(to->name)"},
    {"array_shifted", "pointer-overwritten", "free(names[0])"},
    {"local_array_sorted", "missing-free", "was words[0]. The block holds \"a\"."},
    {"printed_over", "pointer-overwritten", "free(text)"},
    {"returned_struct_ends", "missing-free", "free(pet.name)"},
    {"struct_by_value", "lost-in-copy", "pet is a parameter"},
    {"popped_and_forgotten", "missing-free", "free(name)"},
    {"unlinked_both_ways", "pointer-overwritten", "Add free(node) after"},
    {"lent_to_a_struct", "missing-free", "free(buffer)"},
    {"two_way_list_freed", "holder-freed", "was list->head. The block holds {key = 0,"},
    {"two_way_list_freed", "holder-freed", "Each node has to be released by itself"},
    {"rows_not_freed", "holder-freed", "free(rows[0])"},
    {"grown_and_freed", "holder-freed", "free(words[0])"},
    {"jumped_out", "missing-free", "free(text)"},
    {"argument_of_a_thread", "lost-by-thread", "was job."},
    {"after_much_work", "missing-free", "free(late)"},
    {"exit_follows", "holder-freed", "free(pet->name)"},
};

/* With each line break and its indent as one space. */
static const char *unwrapped(const char *text)
{
    char *flat = strdup(text), *end = flat;
    while (*text != '\0') {
        *end++ = *text == '\n' ? ' ' : *text;
        text += *text == '\n' ? strspn(text, "\n ") : 1;
    }
    *end = '\0';
    return flat;
}

static struct scenario scenario_of(const char *name, const char *compiler)
{
    return (struct scenario){.program = "losses", .name = name, .compiler = compiler};
}

static json_t *leading_finding(struct outcome outcome)
{
    for (size_t i = 0; i < json_array_size(outcome.findings); i++)
        if (member(json_array_get(outcome.findings, i), "report") != NULL)
            return json_array_get(outcome.findings, i);
    ck_abort_msg("no report in %s", outcome.err);
}

static json_t *assert_told(struct outcome outcome, struct loss loss)
{
    json_t *finding = leading_finding(outcome);
    ck_assert_str_eq(string_at(finding, "kind"), "leak");
    ck_assert_str_eq(string_at(finding, "hints.0.id"), loss.hint);
    assert_contains(unwrapped(outcome.err), loss.said);
    assert_lacks(strstr(outcome.err, "memory leak") + 1, "memory leak");
    return finding;
}

static void assert_no_line(struct outcome outcome)
{
    ck_assert_ptr_null(member(leading_finding(outcome), "stacks.lost"));
    assert_lacks(outcome.err, "lost at");
}

TEST_EACH(a_leak_leads_with_the_line_that_lost_it, COUNT_OF(losses))
{
    struct scenario scenario = scenario_of(losses[_i].name, rebuilt);
    assert_silent(run_corrected(scenario));
    assert_marked_line(assert_told(run_wrong(scenario), losses[_i]), scenario, "lost");
}

TEST(a_failed_realloc_loses_the_old_block)
{
    struct scenario scenario = scenario_of("realloc_fails", rebuilt);
    assert_silent(run_corrected(scenario));
    scenario.options = "--fail=2";
    struct loss loss = {.hint = "pointer-overwritten", .said = "when realloc fails"};
    assert_marked_line(assert_told(run_wrong(scenario), loss), scenario, "lost");
}

static const char *const unseen[] = {"cleared_by_the_byte", "kept_as_a_number", "kept_by_libc",
                                     "jumped_over", "too_busy_to_follow"};

TEST_EACH(an_earlier_line_does_not_pass_for_one_that_was_not_seen, COUNT_OF(unseen))
{
    assert_no_line(run_wrong(scenario_of(unseen[_i], rebuilt)));
}

static const char *const unseeing[] = {"gcc", "heapguard cc -O2"};

TEST_EACH(without_the_plugins_notes_only_a_freed_holder_is_named, COUNT_OF(unseeing))
{
    struct scenario scenario = scenario_of("rows_not_freed", unseeing[_i]);
    struct loss loss = {.hint = "holder-freed", .said = "that heapguard saw was rows[0]"};
    assert_marked_line(assert_told(run_wrong(scenario), loss), scenario, "lost");
    assert_no_line(run_wrong(scenario_of("variable_assigned", unseeing[_i])));
    assert_no_line(run_wrong(scenario_of("popped_and_forgotten", unseeing[_i])));
    assert_no_line(run_wrong(scenario_of("copied_to_a_larger_array", unseeing[_i])));
}

TEST(two_mistakes_with_blocks_of_one_stack_are_two_reports)
{
    struct outcome outcome = run_wrong(scenario_of("one_stack_two_mistakes", rebuilt));
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    ck_assert_int_eq(number_at(outcome.findings, "0.leak.blocks"), 2);
    ck_assert_str_eq(string_at(outcome.findings, "0.hints.0.id"), "missing-free");
    ck_assert_str_eq(string_at(outcome.findings, "1.hints.0.id"), "pointer-overwritten");
    ck_assert_int_eq(number_at(outcome.findings, "1.leak.group"), 2);
}

TEST(blocks_beyond_the_budget_go_with_the_others_of_their_site)
{
    struct outcome outcome = run_wrong(scenario_of("one_mistake_many_blocks", rebuilt));
    assert_told(outcome, (struct loss){.hint = "missing-free", .said = "it is not known where"});
    assert_contains(outcome.err, "100000 bytes in 20000 blocks");
}

TEST(a_block_from_a_helper_is_told_at_its_caller)
{
    struct outcome outcome = run_wrong(scenario_of("through_a_helper", "gcc"));
    json_t *finding = only_finding(outcome, "leak");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.0.function"), "checked_malloc");
    ck_assert_int_eq(number_at(finding, "leak.helpers"), 1);
    assert_contains(outcome.err, " in through_a_helper\n");
    assert_contains(outcome.err, "The block holds {7, 9}.");
}

static const struct loss cxx_losses[] = {
    {"exception_from_a_callee", "missing-free", "an exception leaves"},
    {"caught_in_scope", "missing-free", "delete pet"},
    {"object_ends", "missing-free", "was owner.pet."},
    {"object_deleted", "holder-freed", "was owner->pet."},
    {"vector_ends", "lost-in-container", "std::unique_ptr"},
    {"erased_from_a_vector", "lost-in-container", "The block holds {age = 3"},
    {"erased_from_a_map", "lost-in-container", "of the C++ library"},
    {"replaced_in_a_map", "pointer-overwritten", "delete pets[1]"},
    {"released", "result-not-kept", "the result of release"},
    {"array_of_objects", "pointer-overwritten", "delete[] pets"},
    {"copied_from_new", "result-not-kept", "the result of new"},
};

TEST_EACH(a_leak_in_cxx_leads_with_the_line_that_lost_it, COUNT_OF(cxx_losses))
{
    const char *name = cxx_losses[_i].name;
    if (access("../losses", X_OK) != 0)
        must_run("heapguard c++ -w -fchecking -std=c++17 \"$SOURCE/tests/programs/losses.cpp\" "
                 "-o ../losses");
    assert_silent(run("exec ../losses %s corrected", name));
    json_t *finding = assert_told(run("exec ../losses %s wrong", name), cxx_losses[_i]);
    must_run("sed -n %ldp \"$SOURCE/tests/programs/losses.cpp\" | grep -q '<- %s$'",
             number_at(finding, "stacks.lost.0.line"), name);
}
