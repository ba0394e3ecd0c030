// Mistakes with C++'s containers, streams and classes. Run as `PROGRAM NAME wrong|corrected`.
#include <array>
#include <cstdlib>
#include <iostream>
#include <list>
#include <map>
#include <string>
#include <vector>

static int wrong;
static volatile long sink;

static void loop_to_size()
{
    std::vector<int> marks = {1, 2, 3};
    for (size_t i = 0; i <= marks.size(); i++)
        if (wrong || i < marks.size())
            sink += marks[i];
}

static int mark_at(const std::vector<int> &marks, int index)
{
    return marks[index];
}

static void index_by_reference()
{
    sink = mark_at({1, 2}, 1 + wrong);
}

static void empty_vector()
{
    std::vector<int> marks(!wrong);
    marks[0] = 1;
}

static void only_reserved()
{
    std::vector<int> marks(!wrong);
    marks.reserve(4);
    sink = marks[0] + 1;
}

static void past_a_row()
{
    std::vector<std::vector<int>> grid(2, std::vector<int>(2));
    grid[1][1 + wrong] = 1;
}

static void past_an_array()
{
    std::array<int, 4> marks = {};
    marks[3 + wrong] = 1;
}

static void reference_kept()
{
    std::vector<int> marks = {1};
    int &first = marks[0];
    if (wrong)
        marks.push_back(2);
    sink = first;
}

static void member_not_constructed()
{
    struct Account {
        long balance;
        Account()
        {
            if (!wrong)
                balance = 0;
        }
    } account;
    sink = account.balance + 1;
}

static void long_word()
{
    char name[8];
    std::cin.width(wrong ? 0 : sizeof name);
    std::cin >> name;
    sink = std::string(name).empty();
}

static void no_number()
{
    int width = 0, height;
    std::cin.ignore(wrong ? 0 : 16, ' ');
    std::cin >> width >> height;
    sink = width * height;
}

static void one_number_for_an_array()
{
    if (wrong) {
        int *marks = new int(5);
        marks[1] = 1;
    }
    int *marks = new int[5];
    marks[1] = 1;
    delete[] marks;
}

static void class_from_malloc()
{
    struct Pet {
        int age;
        std::string name;
    };
    Pet *pet = (Pet *)malloc(sizeof(Pet));
    if (!wrong)
        new (pet) Pet;
    pet->name = "Rex";
    pet->~Pet();
    free(pet);
}

static std::string name_of(int number)
{
    if (number == 0)
        return "zero";
}

static void no_result()
{
    std::string before = "A name of more than 15 letters";
    sink = (before + name_of(wrong)).size();
}

static void erased_in_a_loop()
{
    std::list<int> marks = {1, 2, 3};
    for (auto at = marks.begin(); at != marks.end();) {
        auto after = marks.erase(at);
        at = wrong ? ++at : after;
    }
}

static void text_of_a_temporary()
{
    std::string name = "A name of more than 15 letters";
    const char *text = name.c_str();
    if (wrong)
        text = (name + "!").c_str();
    sink = text[0];
}

struct Buffer {
    int *cells;
    Buffer() : cells(new int[4]) {}
    ~Buffer() { delete[] cells; }
};

static void copied_with_its_pointer()
{
    Buffer buffer;
    if (wrong)
        Buffer copy = buffer;
}

static void deleted_as_its_base()
{
    struct Animal { long legs; };
    struct Dog : Animal { long tricks; };
    Dog *dog = new Dog;
    if (wrong)
        delete static_cast<Animal *>(dog);
    delete dog;
}

static void owner_lost()
{
    Buffer *buffer = new Buffer;
    if (!wrong)
        delete buffer;
    buffer = nullptr;
}

static void owner_never_destroyed()
{
    auto *marks = new std::vector<int>(4);
    if (!wrong)
        marks->~vector();
    operator delete(marks);
}

int main(int, char **argv)
{
#define ROW(name)                                                                                  \
    {                                                                                              \
#name, name                                                                                \
    }
    const std::map<std::string, void (*)()> scenarios = {
        ROW(loop_to_size),   ROW(index_by_reference),
        ROW(empty_vector),   ROW(only_reserved),
        ROW(past_a_row),     ROW(past_an_array),
        ROW(reference_kept), ROW(member_not_constructed),
        ROW(long_word),      ROW(no_number), ROW(one_number_for_an_array), ROW(class_from_malloc), ROW(no_result), ROW(erased_in_a_loop), ROW(text_of_a_temporary), ROW(copied_with_its_pointer), ROW(deleted_as_its_base), ROW(owner_lost), ROW(owner_never_destroyed)};
    wrong = argv[2] == std::string("wrong");
    scenarios.at(argv[1])();
}
