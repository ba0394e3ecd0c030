/* libstdc++'s own checks, told from the user's line. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <unistd.h>

static const struct {
    const char *name, *message, *hint, *line;
} mistakes[] = {
    {"loop_to_size", "index 3 was used in a std::vector that has 3 elements", "off-by-one",
     "marks[i]"},
    {"only_reserved", "index 0 was used in an empty std::vector", "past-size", "marks[0] ="},
    {"last_of_none", "index -1 was used in an empty", "negative-index", "marks.size() - 1"},
    {"past_a_row", "index 5 was used in a std::vector that has 5", "past-size", "grid[1]"},
    {"past_a_string", "index 4 was used in a std::string that has 3", "past-size", "name[3"},
    {"past_an_array", "index 6 was used in a std::array that has 6", "past-size", "letters[5"},
    {"past_a_deque", "index 2 is outside the std::deque", "past-size", "line[1"},
    {"letter_popped", "pop_back() was called on an empty std::string", "empty-container",
     "list.pop"},
    {"top_of_none", "top() was called on an empty std::stack", "empty-container", "plates.top"},
    {"absent_value", "the C++ library requires", NULL, "*mark"},
};

TEST_EACH(a_misuse_stops_at_the_users_line, COUNT_OF(mistakes))
{
    if (access("../container_misuse", X_OK) != 0)
        must_run("heapguard c++ -std=c++17 \"$SOURCE/tests/programs/container_misuse.cpp\" "
                 "-o ../container_misuse");
    assert_silent(run("../container_misuse %s corrected", mistakes[_i].name));
    struct outcome outcome = run("exec ../container_misuse %s wrong", mistakes[_i].name);
    json_t *finding = only_finding(outcome, "container-misuse");
    ck_assert_int_eq(outcome.status, ABORTED);
    assert_contains(string_at(finding, "message"), mistakes[_i].message);
    ck_assert_pstr_eq(json_string_value(member(finding, "hints.0.id")), mistakes[_i].hint);
    assert_contains(outcome.err, "\n  > ");
    const char *marked = strstr(outcome.err, "\n  > ") + 1;
    marked = strndup(marked, strcspn(marked, "\n"));
    assert_contains(marked, mistakes[_i].line);
    assert_lacks(string_at(finding, "report"), "/include/");
}

TEST(a_vector_is_shown_with_the_line_that_gave_it_its_room)
{
    write_file("a.cpp", "#include <vector>\n"
                        "int main() {\n"
                        "    std::vector<int> ways(3);\n"
                        "    return ways[3];\n"
                        "}\n");
    struct outcome outcome = run("heapguard c++ a.cpp && exec ./a.out");
    only_finding(outcome, "container-misuse");
    assert_contains(outcome.err, "its elements were allocated at a.cpp:3");
}

TEST(checked_containers_pass_to_plain_code_and_the_macro_may_be_defined_again)
{
    write_file("plain.cpp", "#include <string>\n"
                            "void grow(std::string &text) { text.append(40, 'x'); }\n");
    write_file("a.cpp", "#define _GLIBCXX_ASSERTIONS\n"
                        "#include <string>\n"
                        "void grow(std::string &text);\n"
                        "int main() { std::string text; grow(text); return text[39] != 'x'; }\n");
    must_run("g++ -c plain.cpp && heapguard c++ -Wall -Werror a.cpp plain.o");
    assert_silent(run("./a.out"));
}
