#include "explainer/support/allocate.h"

#include <stdlib.h>

void *granted(void *pointer)
{
    if (pointer == NULL)
        exit(EXIT_FAILURE);
    return pointer;
}

void *allocate(size_t count, size_t size)
{
    return granted(calloc(max_size(count, 1), size));
}
