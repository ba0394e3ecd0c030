/* Check tests that register themselves. A file is a suite, named after it. Each test runs in a
 * process of its own, in an empty folder of its own. */
#pragma once

#include <check.h>

/* Whether the programs under test run under qemu, while gdb and the system's tools do not. */
#ifdef HEAPGUARD_FOR_AARCH64
#define EMULATED 1
#else
#define EMULATED 0
#endif

void test_register(const char *file, const TTest *test, int count);

/* Runs the body for `_i` from 0 to `count` - 1. */
#define TEST_EACH(name, count)                                                                     \
    static void name##_body(int _i);                                                               \
    START_TEST(name)                                                                               \
    {                                                                                              \
        name##_body(_i);                                                                           \
    }                                                                                              \
    END_TEST                                                                                       \
    __attribute__((constructor)) static void name##_register(void)                                 \
    {                                                                                              \
        test_register(__FILE__, name, (int)(count));                                               \
    }                                                                                              \
    static void name##_body(int _i __attribute__((unused)))

#define TEST(name) TEST_EACH(name, 1)

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part) != NULL, "no \"%s\" in:\n%.3000s", part, text)
#define assert_lacks(text, part)                                                                   \
    ck_assert_msg(strstr(text, part) == NULL, "\"%s\" in:\n%.3000s", part, text)
