/* The search for a function stays inside the file, and so does the code that it finds. */
#include "base/symbol_table.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    struct symbol_code code = symbol_table_find(bytes, count, "f");
    size_t offset = (uintptr_t)code.bytes - (uintptr_t)bytes;
    if (code.size != 0 && (offset > count || code.size > count - offset))
        abort();
    return 0;
}
