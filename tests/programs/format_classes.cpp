/* Three arguments that do not fit: in one instance of a template, in a constructor, and a string. */
#include <cstdio>
#include <string>

template <class Number> void show(Number number)
{
    std::printf("%d\n", number);
}

struct circle {
    explicit circle(double radius)
    {
        printf("%d\n", radius);
    }
};

int main()
{
    std::string name = "Kim";
    int age = 0, &same = age;
    sscanf("20", "%d", &same);
    printf("%s %d %p\n", name.c_str(), same, nullptr);
    show(1);
    show(2.5);
    circle unit(1);
    printf("%s\n", name);
}
