/* Run as `PROGRAM NAME wrong` or `PROGRAM NAME corrected`. */
#include <cassert>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

static bool wrong;
static volatile size_t too_much = SIZE_MAX / 2;

struct Counted {
    long value = 0;
    ~Counted() {}
};

struct alignas(256) Wide {
    char bytes[256];
};

static void array_to_delete()
{
    int *numbers = new int[4]();               // <- alloc
    wrong ? delete numbers : delete[] numbers; // <- fault
}

static void single_to_array_delete()
{
    int *number = new int();                 // <- alloc
    wrong ? delete[] number : delete number; // <- fault
}

static void counted_array_to_delete()
{
    Counted *items = new Counted[3];       // <- alloc
    wrong ? delete items : delete[] items; // <- fault
}

static void new_to_free()
{
    int *number = new (std::nothrow) int(); // <- alloc
    wrong ? free(number) : delete number;   // <- fault
}

static void new_to_realloc()
{
    char *text = wrong ? new char[8]() : (char *)calloc(8, 1); // <- alloc
    free(realloc(text, 16));                                   // <- fault
}

static void malloc_to_delete()
{
    int *number = (int *)malloc(sizeof(int)); // <- alloc
    wrong ? delete number : free(number);     // <- fault
}

static void strdup_to_array_delete()
{
    char *text = strdup("text");        // <- alloc
    wrong ? delete[] text : free(text); // <- fault
}

static void aligned_array_to_delete()
{
    Wide *items = new Wide[2]; // <- alloc
    assert((uintptr_t)items % alignof(Wide) == 0);
    wrong ? delete items : delete[] items; // <- fault
}

static int handled;

static void give_up_the_third_time()
{
    if (++handled == 3)
        std::set_new_handler(nullptr);
}

static bool throws_bad_alloc()
{
    try {
        ::operator delete(::operator new(too_much));
    } catch (const std::bad_alloc &) {
        return true;
    }
    return false;
}

static void no_memory()
{
    assert(throws_bad_alloc() && ::operator new[](too_much, std::nothrow) == nullptr);
    std::set_new_handler(give_up_the_third_time);
    assert(throws_bad_alloc() && handled == 3);
    std::set_new_handler([] { handled++, throw std::bad_alloc(); });
    assert(::operator new(too_much, std::align_val_t(64), std::nothrow) == nullptr && handled == 4);
    ::operator delete(nullptr);
}

/* From library.cpp. */
extern "C" int *library_make();
extern "C" void library_destroy(int *number);
extern "C" int library_calls();

static void traded_with_a_library()
{
    delete library_make();
    library_destroy(new int());
    delete[] new int[2];
    delete new (std::nothrow) int;
    assert(library_calls() == (getenv("CALLS") ? atoi(getenv("CALLS")) : 0));
}

#ifdef REPLACES_NEW
void *operator new(size_t size)
{
    return handled++, malloc(size);
}
#elif defined(REPLACES_DELETE)
void operator delete(void *pointer) noexcept
{
    handled++, free(pointer);
}
#endif

static void some_replaced()
{
    delete new int;
    delete[] new Counted[2];
    delete new (std::nothrow) int;
    assert(handled == 3);
}

int main(int, char **argv)
{
#define SCENARIO(name) strcmp(argv[1], #name) == 0 ? (name(), 0)
    wrong = strcmp(argv[2], "wrong") == 0;
    // clang-format off
    return SCENARIO(array_to_delete) : SCENARIO(single_to_array_delete)
         : SCENARIO(counted_array_to_delete) : SCENARIO(new_to_free) : SCENARIO(new_to_realloc)
         : SCENARIO(malloc_to_delete) : SCENARIO(strdup_to_array_delete)
         : SCENARIO(aligned_array_to_delete) : SCENARIO(no_memory)
         : SCENARIO(traded_with_a_library) : SCENARIO(some_replaced) : 99;
    // clang-format on
}
