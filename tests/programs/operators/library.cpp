/* A library that trades objects with the program. It may replace the operators, for everyone. */
#include <cstdlib>

static int calls;

#ifdef REPLACES
void *operator new(size_t size)
{
    return calls++, malloc(size);
}

void operator delete(void *pointer) noexcept
{
    calls++, free(pointer);
}
#endif

extern "C" int *library_make()
{
    return new int();
}

extern "C" void library_destroy(int *number)
{
    delete number;
}

extern "C" int library_calls()
{
    return calls;
}
