/* Sequences of calls on the process heap, against a model. */
#include "tests/models/heap_model.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    heap_model_play(bytes, count);
    return 0;
}
