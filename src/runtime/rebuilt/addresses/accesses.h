#pragma once

#include "arch/arch.h"

/* Judges an access by code that was rebuilt without the plugin. The shadow has to be
 * active. */
void accesses_check(enum access_type type, uintptr_t address, size_t size);

/* Set once a module that clang rebuilt has started. */
extern HIDDEN bool accesses_may_be_clangs;
