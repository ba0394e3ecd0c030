#include "guards/secret.h"

#include <sys/auxv.h>

uint64_t guard_secret[2];

/* The kernel gives each process 16 random bytes. libc makes its stack protector from them, so
 * they are scrambled first: a printed canary must not give that away. */
void secret_choose(void)
{
    if (guard_secret[1] != 0)
        return;
    uintptr_t random = getauxval(AT_RANDOM);
    uint64_t seed = mix(load_word(random) | 1, load_word(random + sizeof seed) | 1);
    guard_secret[0] = mix(seed, 0x9E3779B97F4A7C15);
    guard_secret[1] = mix(seed, 0xD1B54A32D192ED03) | 1;
}
