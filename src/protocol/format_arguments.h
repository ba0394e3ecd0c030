/* What rebuilt code says of the arguments of printf and scanf. It belongs to the joint of
 * rebuilt.h, so nothing here may change either. */
#pragma once

#include <stdint.h>

enum type_sort {
    SORT_UNKNOWN,
    SORT_SIGNED,
    SORT_UNSIGNED,
    SORT_REAL,
    SORT_POINTER,
    SORT_OBJECT, /* a struct that cannot pass for a number or a pointer */
};

struct rebuilt_type {
    uint8_t sort, size;
};

struct rebuilt_argument {
    struct rebuilt_type own;    /* before it was promoted */
    struct rebuilt_type target; /* of a pointer; for one to an array, its element */
    uint8_t has_value;
};

/* A call, followed by its `count` arguments after the format, and then by strings: the function's
 * name, and the name of each argument's type. */
struct rebuilt_format {
    uint16_t count;
    uint8_t scans;
    uint8_t is_literal; /* its format */
};

#ifndef __cplusplus
/* Just before the call. A long follows for each argument that `has_value`. */
__attribute__((visibility("default"))) void __heapguard_format(const struct rebuilt_format *site,
                                                               const char *format, ...);
#endif
