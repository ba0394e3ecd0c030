// Run as `PROGRAM NAME wrong` or `PROGRAM NAME corrected`.
#include <array>
#include <deque>
#include <iostream>
#include <optional>
#include <stack>
#include <string>
#include <vector>

static int wrong;
static volatile long sink;

static void loop_to_size()
{
    std::vector<int> marks = {12, 15, 9};
    for (size_t i = wrong ? 0 : 4; i <= marks.size(); i++)
        sink = marks[i];
}

static void only_reserved()
{
    std::vector<double> marks(1 - wrong);
    marks.reserve(8);
    marks[0] = 1;
}

static void last_of_none()
{
    std::vector<int> marks(1 - wrong);
    sink = marks[marks.size() - 1];
}

static void past_a_row()
{
    std::vector<std::vector<int>> grid(2, std::vector<int>(5));
    sink = grid[1][4 + wrong];
}

static void past_a_string()
{
    const std::string name = "Ada";
    sink = name[3 + wrong];
}

static void past_an_array()
{
    std::array<char, 6> letters = {};
    sink = letters[5 + wrong];
}

static void past_a_deque()
{
    std::deque<int> line(2);
    sink = line[1 + wrong];
}

static void letter_popped()
{
    std::string list(1 - wrong, ',');
    list.pop_back();
}

static void top_of_none()
{
    std::stack<int> plates;
    if (!wrong)
        plates.push(1);
    sink = plates.top();
}

static void absent_value()
{
    std::optional<int> mark;
    if (!wrong)
        mark = 1;
    sink = *mark;
}

#define TRY(name)                                                                                  \
    if (argv[1] == std::string(#name))                                                             \
    return name(), 0

int main(int, char **argv)
{
    wrong = argv[2] == std::string("wrong");
    TRY(loop_to_size);
    TRY(only_reserved);
    TRY(last_of_none);
    TRY(past_a_row);
    TRY(past_a_string);
    TRY(past_an_array);
    TRY(past_a_deque);
    TRY(letter_popped);
    TRY(top_of_none);
    TRY(absent_value);
    return 99;
}
