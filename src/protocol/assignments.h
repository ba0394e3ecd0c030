/* Where a function may give a local its value, seen from each line that may use it unset. The
 * plugin writes these into a section that is never loaded, and the explainer reads them from the
 * file. Another layout takes another section name. The plugin includes this as C++. */
#pragma once

#include <stdint.h>
#include <string.h>

#define ASSIGNMENTS_SECTION ".heapguard.assignments"

enum assignment_sort {
    ASSIGNS_NOTHING, /* stands for a local that has no assignment at all */
    ASSIGNS_VALUE,
    ASSIGNS_CONSTANT,
    ASSIGNS_SUM,     /* from its own old value, as by ++ or += */
    ASSIGNS_PRODUCT, /* the same, by *= */
    ASSIGNS_EXTREME, /* after a comparison with its old value, as for a maximum */
    ASSIGNS_INPUT,   /* its address is given to `callee`, which reads input */
    ASSIGNS_BY_CALL, /* to any other function that may write there */
    ASSIGNS_BY_POINTER,
};

enum assignment_order {
    ORDER_NEVER_BEFORE, /* no path leads from it to the use */
    ORDER_EARLIER_PASS, /* only round a loop */
    ORDER_MAYBE_BEFORE,
    ORDER_SURELY_BEFORE,
};

struct assignment {
    uint32_t local; /* its key */
    uint32_t use_line, line;
    uint8_t sort, order;
    char callee[34]; /* ends in a NUL */
};

/* By where it is declared. Only the last part of the path counts. */
static inline uint32_t assignment_key(const char *path, uint32_t line, const char *name)
{
    const char *slash = strrchr(path, '/');
    const char *const parts[] = {slash != NULL ? slash + 1 : path, name};
    uint32_t key = line;
    for (size_t i = 0; i < 2; i++)
        for (const char *each = parts[i]; *each != '\0'; each++)
            key = key * 16777619 ^ (unsigned char)*each;
    return key;
}
