/* Any bytes as a shell script: the line reader, the parser, and the arena behind them. */
#include "lab/shell/command.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ARENA_BYTES = 1000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    options.arena = ARENA_BYTES;
    int file = memfd_create("script", 0);
    if (pwrite(file, data, size, 0) != (ssize_t)size)
        abort();
    struct script script = {.name = "script"};
    lines_start(&script.lines, file);
    int status = perform_script(&script);
    script_close(&script);
    if ((status == STATUS_BAD_USAGE) != (script.mistakes > 0) || script.lines.number > size)
        abort();
    return 0;
}
