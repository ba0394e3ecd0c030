/* The globals, static locals and string literals of rebuilt code. Each has a red zone after it. */
#pragma once

#include "runtime/variables/variable.h"

/* How the compilers describe one. A source file has an array of them, in writable memory. */
struct global {
    uintptr_t address;
    size_t size, size_with_red_zone;
    const char *name, *file;
    union {
        uintptr_t has_constructor;
        struct global *_Atomic older_array; /* ours, in an array's first */
    };
    const struct {
        const char *file;
        int line, column;
    } * declaration;
    union {
        uintptr_t one_definition_flag;
        size_t count; /* likewise */
    };
};

/* For the constructors and destructors of modules, which the loader runs one at a time. */
void globals_add(struct global *array, size_t count);
void globals_remove(struct global *array);

/* For one that heapguard has described, and that lasts. */
void globals_add_own(struct global *global);

/* The one that an address lies in or beside, thread-local or not. Takes no lock. */
bool global_near(uintptr_t address, struct variable *variable);
