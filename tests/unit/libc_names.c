/* Looking a function up in the table of libc. */
#include "protocol/libc.h"

#include "tests/support/test.h"

TEST(a_function_is_found_by_any_of_its_names)
{
    ck_assert_str_eq(libc_name("__builtin___memcpy_chk"), "memcpy");
    ck_assert_str_eq(libc_name("__isoc99_sscanf"), "sscanf");
    ck_assert_str_eq(libc_name("__fread_unlocked_chk"), "fread");
    ck_assert_str_eq(libc_name("__open64_2"), "open");
    ck_assert(libc_find("str") == NULL && libc_find("__") == NULL && libc_find(NULL) == NULL);
    ck_assert(libc_writes_are_seen("strtol") && libc_writes_are_seen("fflush"));
    ck_assert(!libc_writes_are_seen("fcntl64") && !libc_writes_are_seen("setvbuf"));
}
