/* Works out where a variable is kept, from DWARF and a frame's registers. */
#pragma once

#include "arch/arch.h"
#include "explainer/debug/elements.h"
#include "explainer/debug/scope.h"

enum { VARIABLE_HOPS = 4 };

/* How to get at the value of `count` or `list->head->next`. Unless it is `in_memory`, `start` is
 * the value. Else it is an address; each hop loads a pointer from there and adds its offset. */
struct variable {
    const char *name;
    enum value_type type;
    struct type declared;
    size_t size;
    int line; /* that declares it, or 0 */
    bool in_memory;
    bool is_local;       /* set, like `line`, only for the variables of a whole frame */
    bool never_assigned; /* a local that its function gives no value anywhere */
    bool in_subscript;
    bool only_tested; /* as in `p == NULL` */
    uint64_t start;
    uint32_t hop_count;
    uint64_t hops[VARIABLE_HOPS];
    struct element element;
};

/* A frame of the program, and how far its module was moved when it was loaded. */
struct running {
    const struct frame *frame;
    uint64_t bias;
    /* The variable that the finding is about. The runtime knows its place and its size even where
     * debug information does not. */
    struct {
        const char *name;
        int line;
        uintptr_t address;
        size_t size;
    } subject;
};

/* Sets all that follows from its name and its type. */
void variable_describe(struct variable *variable, const char *name, struct type type);

/* The address in its file of a global or a static local; else 0. */
uint64_t variable_global_address(Dwarf_Die *entry);

/* Sets `start` and `in_memory`. False if it is kept in pieces or nowhere, and for a global in
 * optimised code. */
bool variable_locate(struct scope *scope, struct running running, Dwarf_Die *entry,
                     struct variable *variable);
