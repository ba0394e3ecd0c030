/* Gives addresses their functions, files and lines. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/source.h"
#include "protocol/conversation.h"

/* One frame, or one call that was inlined into a frame. Its strings are kept ones, not escaped. */
struct location {
    uint64_t offset; /* the address in the module's file; the address itself if there is none */
    uint64_t bias;
    const char *module;
    struct binary *binary; /* NULL if the module's file cannot be read, or is another by now */
    enum owner owner;
    size_t frame;         /* its number in the stack, before inlined calls were added */
    size_t inlined;       /* how many calls were inlined into it at this address */
    bool interrupted;     /* as in struct frame */
    bool after_gap;       /* frames were left out just before it */
    const char *function; /* as it is declared, or else from its symbol */
    const char *symbol;   /* the same, but a C++ symbol as it is */
    const char *title;    /* the same, but with its C++ class or namespace */
    const char *file;
    const char *callee; /* the function outside the user's code that this frame of theirs called */
    uint32_t line;
};

struct locations {
    struct location *each;
    size_t count;
};

/* With no names yet. */
struct location location_of(struct address_info info, bool interrupted);

/* Names a frame and adds it, after the calls that were inlined into it. */
void locations_add(struct locations *locations, struct location frame);

/* An address of data: `function` is the variable there. */
struct location location_of_datum(uintptr_t address);

/* False if the location has no debug information. */
bool location_scope(const struct location *location, struct scope *scope);

/* The statement on its line, and its scope. Without the source as it was compiled, `first` is NULL.
 */
struct token_range location_statement(const struct location *location, struct scope *scope);

INLINE bool location_same_line(const struct location *a, const struct location *b)
{
    return a->line != 0 ? a->line == b->line && a->file == b->file
                        : a->offset == b->offset && a->module == b->module;
}
