/* Calls on the arena with guard bytes damaged in between: each must give the right finding. */
#include "tests/models/arena_model_damage.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    model_run(data, size, model_step_with_damage);
    return 0;
}
