/* A report on C++ speaks of the container, the stream or the class that the student wrote. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <string.h>
#include <unistd.h>

static const struct {
    const char *name, *hint, *advice;
} mistakes[] = {
    {"loop_to_size", "off-by-one", "runs while i <= marks.size()"},
    {"index_by_reference", "past-size", "marks holds 2 elements"},
    {"empty_vector", "past-size", "marks is empty"},
    {"only_reserved", "past-size", "marks is empty"},
    {"past_a_row", "past-size", "the elements of a vector"},
    {"past_an_array", "past-size", "from 0 to marks.size() - 1"},
    {"reference_kept", "stale-after-realloc", "push_back moved"},
    {"member_not_constructed", "unset-variable", "in every constructor"},
    {"long_word", "unlimited-input", ">> stores a word of any length"},
    {"no_number", "unchecked-input", "stored nothing in height"},
    {"one_number_for_an_array", "missing-brackets", "new int[5]"},
    {"class_from_malloc", "missing-init", "member name was never made"},
    {"erased_in_a_loop", "freed-too-soon", "it = container.erase(it)"},
    {"text_of_a_temporary", "freed-too-soon", "belonged to a string"},
    {"copied_with_its_pointer", "shallow-copy", "another Buffer"},
    {"deleted_as_its_base", "missing-virtual", "virtual destructor"},
};

static struct outcome run_version(const char *name, const char *version)
{
    if (access("../containers", X_OK) != 0)
        /* From gcc 15 on, the library would stop these mistakes itself. */
        must_run("heapguard c++ -w -std=c++17 -D_GLIBCXX_NO_ASSERTIONS "
                 "\"$SOURCE/tests/programs/containers.cpp\" "
                 "-o ../containers");
    write_file("input", "Maximiliana 3 4\n");
    return run("exec ../containers %s %s <input", name, version);
}

TEST_EACH(a_mistake_in_cxx_gets_a_hint_in_its_terms, COUNT_OF(mistakes))
{
    struct outcome outcome = run_version(mistakes[_i].name, "wrong");
    json_t *finding = json_array_get(outcome.findings, 0);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), mistakes[_i].hint);
    assert_contains(string_at(finding, "hints.0.text"), mistakes[_i].advice);
    assert_lacks(outcome.err, "/include/");
    assert_silent(run_version(mistakes[_i].name, "corrected"));
}

/* From gcc 13 on, the compiler puts a trap at the function's end. */
TEST(a_missing_return_in_cxx_is_reported)
{
    json_t *finding = json_array_get(run_version("no_result", "wrong").findings, 0);
    if (strcmp(string_at(finding, "kind"), "fatal-signal") == 0)
        ck_assert_str_eq(string_at(finding, "signal.cause"), "trap");
    else
        assert_contains(string_at(finding, "message"), "result of name_of, which had returned no");
    assert_silent(run_version("no_result", "corrected"));
}

TEST(a_leak_in_cxx_speaks_of_destructors)
{
    assert_contains(run_version("owner_lost", "wrong").err, "What comes from new needs a delete");
    assert_silent(run_version("owner_lost", "corrected"));
    assert_contains(run_version("owner_never_destroyed", "wrong").err, "destructor never ran");
    assert_silent(run_version("owner_never_destroyed", "corrected"));
}
