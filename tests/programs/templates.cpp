// Uses a vector's storage after the vector has moved it, from inside the standard library.
#include <algorithm>
#include <string>
#include <vector>

namespace course {
template <class T> struct Stack {
    std::vector<T> items;

    void refill(T *first, const std::string &label) const
    {
        std::fill(first, first + 1, T(label.size()));
    }
};
} // namespace course

int main()
{
    course::Stack<int> stack;
    stack.items.push_back(1);
    int *first = stack.items.data();
    stack.items.resize(100);
    stack.refill(first, "label");
}
