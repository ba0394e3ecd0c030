#include "runtime/heap/room.h"

size_t heap_recorded_room(uintptr_t address)
{
    struct block block = block_holding(address);
    struct range bytes = block_bytes(block);
    return block_state(block) == STATE_LIVE && range_holds(bytes, address) ? bytes.end - address
                                                                           : 0;
}
