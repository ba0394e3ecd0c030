/* Faults by each form of instruction that the port has to read. */
#include "scenario.h"

static _Alignas(256) char memory[256];

#define FAULT_OF(name, instruction)                                                                \
    SCENARIO(name)                                                                                 \
    {                                                                                              \
        __asm__ volatile(".arch armv8.2-a+sve\n" instruction                                       \
                         :                                                                         \
                         : "r"(wrong ? (char *)0x1234000000000000 : memory), "r"(4L)               \
                         : "x9", "x10", "v0", "memory");                                           \
    }

FAULT_OF(load_indexed, "ldrsw x9, [%0, %w1, sxtw 2]")
FAULT_OF(store_indexed_vector, "str q0, [%0, %1, lsl 4]")
FAULT_OF(load_pair, "ldp x9, x10, [%0]")
FAULT_OF(store_pair, "stp q0, q0, [%0]")
FAULT_OF(load_vectors, "ld1 {v0.16b}, [%0]")
FAULT_OF(load_ordered, "ldar x9, [%0]")
FAULT_OF(add_atomically, "ldadd x9, x10, [%0]")
FAULT_OF(store_scalable, "ptrue p0.b, vl8; st1b z0.b, p0, [%0]")

SCENARIO(library_that_is_not_wrapped)
{
    sink = pthread_mutex_trylock(wrong ? NULL : (void *)memory); // <- fault
}

static __attribute__((noinline)) char *make(void)
{
    char *block = malloc(8);
    sink = 1;
    return block;
}

SCENARIO(signed_frames)
{
    char *volatile block = make();
    free(wrong ? block : NULL); // <- free
    free(block);                // <- fault
    sink = 2;
}
