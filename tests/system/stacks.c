/* The fast capture of stacks gives what libunwind does. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

static const char *const compilers[] = {"gcc -O0", "gcc -O2", "clang -O2 -fno-omit-frame-pointer"};

TEST_EACH(every_capture_equals_libunwinds, COUNT_OF(compilers))
{
    must_run("cp \"$SOURCE/tests/programs/stacks.c\" . && for n in 1 2; do "
             "%s -fPIC -shared -DPLUGIN=$n stacks.c -o $n.so; done && "
             "%s -D_GNU_SOURCE -I\"$SOURCE\" -I\"$SOURCE/src\" stacks.c \"$BUILT/obj/common.a\" "
             "$LDFLAGS -lgcc_s -lunwind -o stacks",
             compilers[_i], compilers[_i]);
    ck_assert_str_eq(must_run("./stacks ./1.so ./2.so ./1.so").out, "10801\n");
    ck_assert_str_eq(must_run("HEAPGUARD_OPTIONS=frames=40 ./stacks").out, "9001\n");
}

TEST(a_leak_from_an_unloaded_library_names_that_library)
{
    must_run("cp \"$SOURCE/tests/programs/reload.c\" . && cc -g reload.c -o reload && "
             "for name in first other; do cc -g -fPIC -shared -DPLUGIN=$name reload.c -o $name.so; "
             "done");
    struct outcome outcome = run("heapguard run ./reload ./first.so first ./other.so other");
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    ck_assert_str_eq(string_at(outcome.findings, "0.stacks.alloc.0.function"), "first");
    ck_assert_str_eq(string_at(outcome.findings, "1.stacks.alloc.0.function"), "other");
}
