/* The files of `heapguard grade`: any bytes decode, split, compare and stay text. */
#include "cli/grade/arguments.h"
#include "cli/grade/compare.h"
#include "cli/untrusted.h"

#include <stdlib.h>

static size_t difference(struct text expected, const char *output, size_t count)
{
    char lines[2 * KIB];
    struct text told = TEXT_OVER(lines);
    return compare_output(expected, (struct text){(char *)output, .length = count}, &told);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *bytes = (const char *)data;
    struct text text = decoded_if_text(bytes, size);
    char *escaped = escaped_text(bytes, size);
    json_t *string = json_string(escaped);
    if (string == NULL || difference(text, bytes, size) != 0)
        abort();
    difference(text, bytes + size / 2, size - size / 2);
    free(arguments_split(text.bytes));
    json_decref(string);
    free(escaped);
    free(text.bytes);
    return 0;
}
