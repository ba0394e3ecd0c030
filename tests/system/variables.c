/* What a report says of the faulting line: its variables, its callers, and its loads. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

static const char *const compilers[] = {"gcc", "clang", "gcc -gdwarf-4 -no-pie"};

static const struct {
    const char *name, *shown;
} lines[] = {
    {"scalars", "small = -3, letter = '\\n', flag = true, half = 0.5, color = 1,\n"
                "       global = 18446744073709551615\n"},
    {"members", "pet = start of block #1, pet->friend = an address on the stack,"},
    {"members", "pet->friend->age = 7, local.name = \"Rex \\\"the\\\" dog\"\n"},
    {"pointers", "inside = 3 bytes into block #1, end = just past the end of block #1,"},
    {"pointers",
     "before = 1 byte before block #1, freed = start of freed block #2, data = a global"},
    {"being_declared", "with nowhere = NULL, kept = 1\n"},
    {"being_changed", "with nowhere = NULL, kept = 5\n"},
    {"hidden_by_another", "with nowhere = NULL, depth = 2\n"},
    {"on_several_lines", "with first = 1, nowhere = NULL, second = 2\n"},
    {"behind_a_freed_block", "pet = start of freed block #1\n"},
    {"called_back_in_recursion", "), through qsort\n"},
    {"called_back_in_recursion", "), 20 times over\n"},
    {"inside_libc", "strlen read through a NULL pointer"},
};

TEST_EACH(the_line_is_explained, COUNT_OF(lines) * COUNT_OF(compilers))
{
    size_t index = _i % COUNT_OF(lines);
    struct outcome outcome = run_wrong((struct scenario){
        .program = "variables", lines[index].name, .compiler = compilers[_i / COUNT_OF(lines)]});
    only_finding(outcome, "null-dereference");
    assert_contains(outcome.err, lines[index].shown);
    assert_lacks(outcome.err, "libc.so");
}

TEST_EACH(optimised_code_shows_inlined_calls_and_registers, 2)
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = "variables", "inlined", .compiler = _i == 0 ? "gcc -O2" : "clang -O2"});
    json_t *finding = only_finding(outcome, "null-dereference");
    ck_assert_str_eq(string_at(finding, "stacks.fault.0.function"), "inner");
    ck_assert_str_eq(string_at(finding, "stacks.fault.1.function"), "outer");
    ck_assert_int_eq(number_at(finding, "stacks.fault.1.line"),
                     number_at(finding, "stacks.fault.0.line") + 5);
    assert_contains(outcome.err, "amount = 42");
}

TEST(optimised_code_shows_what_it_keeps_in_any_register)
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = "variables", "arguments_in_registers", .compiler = "heapguard cc -O2"});
    assert_contains(outcome.err, "cells = start of block #1, index = 4, item = 77");
}

TEST(optimised_code_shows_no_value_that_may_be_out_of_date)
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = "variables", "members_kept_in_registers", .compiler = "heapguard cc -O2"});
    only_finding(outcome, "heap-overflow");
    assert_lacks(outcome.err, "stack->count = ");
    outcome = run_wrong((struct scenario){.program = "variables",
                                          "passes_done_at_once",
                                          .compiler = "HEAPGUARD_CC=clang heapguard cc -O2"});
    only_finding(outcome, "heap-overflow");
    assert_lacks(outcome.err, " i = 7");
}

TEST_EACH(a_method_shows_its_objects_members, 2)
{
    write_file("fill.cpp", "int size = 100, *data;\n"
                           "struct Base { long pad; int size = 9, *data = new int[4]; };\n"
                           "struct Row : Base { int size = 4; void fill() {\n"
                           "for (int i = 0; i <= size; i++) data[i] = 0; } };\n"
                           "int main() { Row row; row.fill(); }\n");
    struct outcome outcome =
        run("%s -g fill.cpp && heapguard run ./a.out", _i == 0 ? "g++" : "clang++");
    assert_contains(outcome.err, "with i = 4, size = 4, data = start of block");
    assert_contains(outcome.err, "i <= size. Did you mean <?");
}

TEST(a_block_from_new_has_a_type_and_goes_to_delete)
{
    write_file("pet.cpp", "struct Pet { int age, legs; };\nint main() {\nPet *pet = new Pet();\n"
                          "delete pet;\nint legs = pet->legs;\ndelete pet; }\n");
    struct outcome outcome = run("g++ -g pet.cpp && heapguard run --keep-going ./a.out");
    assert_contains(outcome.err, "the member legs");
    assert_contains(outcome.err, "double free: delete was given");
}

TEST(neither_a_mangled_name_nor_the_callers_is_blamed)
{
    write_file("show.cpp", "#include <iostream>\nint main() { std::cout << (char *)16; }\n");
    assert_contains(run("g++ -g show.cpp && heapguard run ./a.out").err, "a library function read");
}

static const char *const rebuilders[] = {"heapguard cc", "heapguard cc -O2",
                                         "HEAPGUARD_CC=clang heapguard cc",
                                         "HEAPGUARD_CC=clang heapguard cc -O2"};
static const char *const correct_loads[] = {"structs_copied_whole", "structs_passed_and_returned",
                                            "bit_fields_set", "memory_copied_piece_by_piece"};
static const char *const wrong_loads[] = {"member_read", "member_read_into_a_struct",
                                          "read_in_a_hot_loop", "signal_mask_across_a_warning"};

TEST_EACH(correct_loads_of_unset_bytes_are_passed_over, COUNT_OF(rebuilders))
{
    for (size_t i = 0; i < COUNT_OF(correct_loads); i++)
        assert_silent(run_corrected((struct scenario){
            .program = "unset_loads", correct_loads[i], "--uninit=error", rebuilders[_i]}));
}

TEST_EACH(other_loads_of_unset_bytes_get_one_warning, COUNT_OF(wrong_loads))
{
    struct outcome outcome = assert_succeeded(run_wrong(
        (struct scenario){.program = "unset_loads", wrong_loads[_i], NULL, "heapguard cc"}));
    ck_assert_str_eq(string_at(only_finding(outcome, "uninitialized-read"), "severity"), "warning");
    assert_contains(outcome.err, "heapguard: warning: ");
}

/* Without the plugin nothing tells the two apart, so nothing is said. */
TEST_EACH(a_use_is_not_taken_for_a_copy, 2)
{
    struct outcome outcome = assert_succeeded(run_wrong((struct scenario){
        .program = "unset_loads", "uses_that_resemble_copies", NULL, rebuilders[2 * _i]}));
    ck_assert_uint_eq(json_array_size(outcome.findings), _i == 0 ? 10 : 0);
}

TEST_EACH(a_value_that_is_only_passed_on_is_not_used, COUNT_OF(rebuilders))
{
    assert_silent(run_corrected((struct scenario){
        .program = "unset_copies", "values_only_passed_on", "--uninit=error", rebuilders[_i]}));
}

TEST_EACH(a_local_or_a_macro_hides_no_use, 2)
{
    struct outcome outcome = assert_succeeded(run_wrong((struct scenario){
        .program = "unset_copies", "values_also_used", NULL, rebuilders[2 * _i]}));
    ck_assert_uint_eq(json_array_size(outcome.findings), _i == 0 ? 7 : 0);
}

TEST(without_its_source_a_copy_is_still_no_finding)
{
    write_file("copy.c", "#include <stdlib.h>\nint main(void) {\n"
                         "int *numbers = malloc(2 * sizeof *numbers);\n"
                         "numbers[0] = numbers[1];\nfree(numbers); }\n");
    assert_silent(run("HEAPGUARD_CC=clang heapguard cc copy.c -o copy 2> notes; rm copy.c; "
                      "heapguard run --uninit=error ./copy"));
}
