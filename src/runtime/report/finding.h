/* What a detector needs to fill in a finding. */
#pragma once

#include "guards/chunk.h"
#include "protocol/finding.h"
#include "runtime/trace/trace.h"

/* Names the block that an address lies in or just beside, to describe the program's pointers. */
typedef bool block_finder(uintptr_t address, struct block_facts *block);
typedef void block_visitor(const struct block_facts *block, void *argument);
typedef bool variable_finder(uintptr_t address, struct variable_facts *variable);
/* A bit for each byte of a word that is unset. */
typedef uint8_t unset_finder(uintptr_t word);

/* The finding for a guard's verdict on `block`. */
struct finding finding_of_damage(struct verdict verdict, struct block_facts block,
                                 const char *call);
