/* Each damaged guard byte of the process heap must give the right finding. */
#include "tests/models/heap_model.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    heap_model_damage(bytes, count);
    return 0;
}
