/* A large chunk whose fill and poison cover only three parts: its start, its end, and a page that
 * moves with the block's number. Its header, link and canaries are as in any other. */
#pragma once

#include "guards/chunk.h"

enum { PART_BYTES = 4096, PARTIAL_FROM = 4 * PART_BYTES };

/* Writes `word` over the parts, the rear canary included. */
void partial_fill(struct chunk chunk, uint32_t number, uint64_t word);

/* As chunk_poison and chunk_inspect_freed. */
void partial_poison(struct chunk chunk, uint32_t number);
struct verdict partial_inspect_freed(struct chunk chunk, uint32_t number);
