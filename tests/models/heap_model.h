/* Plays calls on the process heap against a plain model, for a property test and a fuzzer.
 * It aborts, with a line on stderr, where the heap breaks a promise. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Each call is decoded from a few bytes. Everything is freed at the end. */
void heap_model_play(const uint8_t *bytes, size_t count);

/* The same, but it then damages one guard byte of one block, and expects exactly that finding. */
void heap_model_damage(const uint8_t *bytes, size_t count);
