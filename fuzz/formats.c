/* The readers of printf and scanf formats stay inside the string, and count as glibc does. */
#include "base/formats.h"

#include <printf.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    enum { MOST = 64 };
    char *format = strndup((const char *)bytes, count);
    struct conversion conversion;
    for (const char *at = format; format_next_scanf(&at, &conversion);)
        if (conversion.argument == ARGUMENT_TARGET && conversion.size == 0)
            abort();

    /* Whatever we would follow as a string, glibc must take for a string too. */
    int types[MOST] = {0};
    size_t known = strchr(format, '$') == NULL ? parse_printf_format(format, MOST, types) : 0;
    size_t index = 0;
    for (const char *at = format; format_next_printf(&at, &conversion);) {
        bool follows =
            conversion.argument == ARGUMENT_STRING || conversion.argument == ARGUMENT_TARGET;
        if (follows && !format_may_follow_pointers(format))
            abort();
        index += (size_t)conversion.star_width + conversion.star_precision;
        if (conversion.argument == ARGUMENT_STRING && index < min_size(known, MOST) &&
            types[index] != PA_STRING)
            abort();
        index += conversion.argument != ARGUMENT_NONE;
    }
    free(format);
    return 0;
}
