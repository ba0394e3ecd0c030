/* Any bytes as the judge's --script: the shell's orders or a trace. What it reads must be safe to
 * play, and must read the same once it has been written out as orders. */
#include "lab/judge/written.h"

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
    struct sequence sequence = written_calls(&script);
    script_close(&script);
    struct sequence again = {0};
    for (size_t i = 0; i < sequence.count; i++) {
        struct call call = sequence.calls[i];
        char buffer[KIB];
        struct text error = TEXT_OVER(buffer);
        struct order order;
        if (call.block > sequence.blocks ||
            (call.kind != CALL_FREE_AT &&
             (!order_parse(call_as_order(&call).text, &order, &error) ||
              !call_of_order(&order, &call))))
            abort();
        sequence_add(&again, call);
    }
    if (!sequence_equals(&sequence, &again))
        abort();
    sequence_release(&sequence);
    sequence_release(&again);
    return 0;
}
