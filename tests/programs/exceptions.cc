/* Exceptions that pass through frames with red zones. With an argument, it then overruns one. */
#include <cstring>
#include <stdexcept>
#include <string>

extern "C" void plain_lend_stack(void (*use)(char *bytes, size_t count));

__attribute__((noipa, noinline)) static void touch(char *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((volatile char *)bytes)[i] = 'x';
}

__attribute__((noipa, noinline)) static void descend(int depth, bool by_library)
{
    char large[70000];
    std::string text(100, 'x');
    touch(large, 9);
    if (depth > 0)
        descend(depth - 1, by_library);
    else if (by_library)
        text.reserve(text.max_size() + 1);
    else
        throw std::length_error(text);
}

int main(int argc, char **)
{
    char last[8];
    for (int i = 0; i < 12; i++) {
        try {
            descend(i % 3, i % 2 == 0);
            return 1;
        } catch (const std::length_error &) {
            plain_lend_stack(touch);
        }
    }
    touch(last, sizeof last + argc - 1);
}
