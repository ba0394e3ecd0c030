/* Any list of options is refused in inert words, or survives being written and read again. */
#include "base/options.h"
#include "base/option_table.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static char message[KIB], written[2 * sizeof options];
    struct options first = OPTION_DEFAULTS, second = OPTION_DEFAULTS;
    struct text error = TEXT_OVER(message), list = TEXT_OVER(written);
    char *typed = strndup((const char *)bytes, count);
    bool taken = options_parse(&first, typed, &error);
    free(typed);
    if (taken != (error.length == 0) || error.truncated || strpbrk(message, "\033\n\r") != NULL)
        abort();

    options_write(&first, &list);
    if (!options_parse(&second, written, &error))
        abort();
    for (const struct option_row *row = option_table; row->name != NULL; row++)
        if (row->type == OPTION_PATH
                ? strcmp((char *)&first + row->offset, (char *)&second + row->offset) != 0
                : option_number(&first, row) != option_number(&second, row))
            abort();
    return 0;
}
