/* Any bytes as a file of JSON findings: every format prints what could be read of it. */
#include "cli/report/formats.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct inputs twice = {0};
    inputs_add_bytes(&twice, "input", (const char *)data, size);
    inputs_add_bytes(&twice, "input", (const char *)data, size);
    struct input input = twice.list[0];
    for (size_t i = 0; i < input.count; i++) {
        const struct finding_record *record = &input.records[i];
        assert(strpbrk(record->kind, "\033\n") == NULL &&
               strpbrk(record->message, "\033\n") == NULL);
        assert(record->report == NULL || strchr(record->report, '\033') == NULL);
    }
    format_text(stdout, twice);
    format_editor(stdout, twice);
    format_sarif(stdout, twice);
    format_html(stdout, twice);
    format_csv(stdout, twice);
    inputs_free(twice);
    return 0;
}
