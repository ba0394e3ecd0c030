/* Any bytes as the judge's --script: the shell's operations or a trace. What it reads must be safe
 * to mode, and must read the same once it has been written out as operations. */
#include "lab/judge/script_calls.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int file = memfd_create("script", 0);
    if (pwrite(file, data, size, 0) != (ssize_t)size)
        abort();
    struct script script = {.name = "script"};
    lines_start(&script.lines, file);
    struct sequence sequence = script_calls(&script);
    script_close(&script);
    struct sequence again = {0};
    for (size_t i = 0; i < sequence.count; i++) {
        struct call call = sequence.calls[i];
        char buffer[KIB];
        struct text error = TEXT_OVER(buffer);
        struct operation operation;
        if (call.block > sequence.blocks ||
            (call.kind != CALL_FREE_AT &&
             (!operation_parse(call_as_operation(&call).text, &operation, &error) ||
              !call_of_operation(&operation, &call))))
            abort();
        sequence_add(&again, call);
    }
    if (!sequence_equals(&sequence, &again))
        abort();
    sequence_destroy(&sequence);
    sequence_destroy(&again);
    return 0;
}
