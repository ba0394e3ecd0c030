/* Calls on the arena, against a model. */
#include "tests/models/arena_model.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    model_run(data, size, model_step);
    return 0;
}
