/* Any bytes as a file of JSON findings: every format prints what could be read of it. */
#include "cli/report/formats.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = input_parse("input", (const char *)data, size);
    for (size_t i = 0; i < input.count; i++) {
        const struct record *record = &input.records[i];
        assert(strpbrk(record->kind, "\033\n") == NULL &&
               strpbrk(record->message, "\033\n") == NULL);
        assert(record->report == NULL || strchr(record->report, '\033') == NULL);
    }
    struct inputs twice = {(struct input[]){input, input}, 2};
    format_text(twice);
    format_editor(twice);
    format_sarif(twice);
    format_html(twice);
    input_free(&input);
    return 0;
}
