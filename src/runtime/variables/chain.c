#include "runtime/variables/chain.h"

#include "arch/arch.h"

#include <dlfcn.h>

/* A module's .eh_frame_hdr, in the one encoding that linkers use. Distances are from its start. */
struct function_table {
    uint8_t version, frames_encoding, count_encoding, entry_encoding;
    int32_t frames;
    uint32_t count;
    struct {
        int32_t function, rules;
    } entries[];
};

enum { UNSIGNED_4_BYTES = 0x03, SIGNED_4_BYTES_FROM_TABLE = 0x3B };

/* 0 if it is not known. */
static uintptr_t function_start(uintptr_t pc)
{
    struct dl_find_object module;
    if (_dl_find_object((void *)pc, &module) != 0 || module.dlfo_eh_frame == NULL)
        return 0;
    const struct function_table *table = module.dlfo_eh_frame;
    if (table->count_encoding != UNSIGNED_4_BYTES ||
        table->entry_encoding != SIGNED_4_BYTES_FROM_TABLE)
        return 0;
    uintptr_t found = 0;
    for (size_t low = 0, high = table->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        uintptr_t start = (uintptr_t)table + (uintptr_t)(intptr_t)table->entries[middle].function;
        if (start <= pc) {
            found = start;
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return found;
}

struct chain_search {
    uintptr_t function;
    struct range bytes; /* empty: any frame of the function will do */
    struct frame inner;
    bool found;
};

static bool is_in(const struct frame *frame, uintptr_t function)
{
    return function_start(frame->pc - !frame->interrupted) == function;
}

static bool look_for_function(const struct frame *frame, void *argument)
{
    struct chain_search *search = argument;
    search->found = is_in(frame, search->function);
    return !search->found;
}

/* A frame ends where its caller's starts, unless a signal led to another stack. */
static bool look_for_bytes(const struct frame *frame, void *argument)
{
    struct chain_search *search = argument;
    bool holds = search->inner.sp != 0 && !frame->interrupted &&
                 search->inner.sp <= search->bytes.start && search->bytes.end <= frame->sp;
    search->found = holds && is_in(&search->inner, search->function);
    search->inner = *frame;
    return !holds;
}

static bool search_chain(frame_visitor *look, struct range bytes, uintptr_t pc)
{
    struct chain_search search = {.function = function_start(pc), .bytes = bytes};
    if (search.function != 0)
        arch_unwind(NULL, look, &search);
    return search.found;
}

bool chain_holds(struct range bytes, uintptr_t pc)
{
    return search_chain(look_for_bytes, bytes, pc);
}

bool chain_includes(uintptr_t pc)
{
    return search_chain(look_for_function, (struct range){0}, pc);
}
