#include "lab/judge/sequence.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 16, NEAR_LIMIT = 4096 };

static bool makes_block(const struct call *call)
{
    return call->kind == CALL_ALLOCATE || call->kind == CALL_ZEROED;
}

uint32_t sequence_add(struct sequence *sequence, struct call call)
{
    if (sequence->count == sequence->capacity) {
        sequence->capacity = max_size(2 * sequence->capacity, FIRST_CAPACITY);
        sequence->calls = resized(sequence->calls, sequence->capacity, sizeof call);
    }
    if (makes_block(&call))
        call.block = ++sequence->blocks;
    if (call.kind != CALL_ZEROED)
        call.count = call_is_request(&call);
    sequence->calls[sequence->count++] = call;
    return call.block;
}

uint32_t sequence_add_allocate(struct sequence *sequence, size_t size)
{
    return sequence_add(sequence, (struct call){.kind = CALL_ALLOCATE, .size = size});
}

void sequence_add_free(struct sequence *sequence, uint32_t block)
{
    sequence_add(sequence, (struct call){.kind = CALL_FREE, .block = block});
}

bool call_of_operation(const struct operation *operation, struct call *call)
{
    const size_t *arguments = operation->arguments;
    *call = (struct call){.kind = (enum call_kind)operation->verb};
    switch (operation->verb) {
    case VERB_RESIZE:
    case VERB_FREE:
        call->block = (uint32_t)min_size(arguments[0], UINT32_MAX);
        call->size = arguments[1];
        return true;
    case VERB_ZEROED:
        call->count = arguments[0];
        call->size = arguments[1];
        return true;
    case VERB_LIST_FREE:
    case VERB_LIST_BUSY:
        call->kind = CALL_SHOW;
        return true;
    case VERB_ALLOCATE:
    case VERB_FREE_AT:
    case VERB_POLICY:
    case VERB_LIST_ALL:
    case VERB_INIT:
        call->size = arguments[0];
        return true;
    default:
        return false;
    }
}

struct sequence sequence_without(const struct sequence *sequence, size_t from, size_t to)
{
    struct sequence rest = {.mode = sequence->mode};
    uint32_t *numbers = allocated((sequence->blocks + 1) * sizeof *numbers);
    for (size_t i = 0; i < sequence->count; i++) {
        struct call call = sequence->calls[i];
        uint32_t *number = &numbers[call.block];
        if ((from <= i && i < to) || (call.block != 0 && *number == 0 && !makes_block(&call)))
            continue;
        call.block = *number;
        *number = sequence_add(&rest, call);
    }
    free(numbers);
    return rest;
}

bool sequence_equals(const struct sequence *a, const struct sequence *b)
{
    return a->count == b->count && a->mode == b->mode &&
           (a->count == 0 || memcmp(a->calls, b->calls, a->count * sizeof *a->calls) == 0);
}

void sequence_destroy(struct sequence *sequence)
{
    free(sequence->calls);
    *sequence = (struct sequence){0};
}

struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

struct phrase call_as_operation(const struct call *call)
{
    switch (call->kind) {
    case CALL_ALLOCATE:
        return phrase_of("a %zu", call->size);
    case CALL_ZEROED:
        return phrase_of("k %zu %zu", call->count, call->size);
    case CALL_RESIZE:
        return phrase_of("r %u %zu", call->block, call->size);
    case CALL_FREE:
        return phrase_of("f %u", call->block);
    case CALL_POLICY:
        return phrase_of("p %s", policy_names[call->size]);
    default:
        return phrase_of("%c", call->kind);
    }
}

static struct phrase size_as_code(size_t size, const struct api *api)
{
    bool is_int = api->interface == INTERFACE_MYMALLOC;
    size_t limit = is_int ? INT_MAX : SIZE_MAX;
    const char *name = is_int ? "INT_MAX" : "SIZE_MAX";
    if (size >= limit)
        return phrase_of("%s", name);
    return limit - size < NEAR_LIMIT ? phrase_of("%s - %zu", name, limit - size)
                                     : phrase_of("%zu", size);
}

/* A block is NULL once it has been freed, or the allocator has started anew. */
static struct phrase pointer_as_code(const struct sequence *sequence, size_t index)
{
    uint32_t block = sequence->calls[index].block;
    const struct call *last = &sequence->calls[index];
    while (last-- > sequence->calls && last->block != block && last->kind != CALL_INIT)
        ;
    return call_is_request(last) ? phrase_of("p%u", block) : phrase_of("NULL");
}

struct phrase call_as_code(const struct sequence *sequence, size_t index, const struct api *api)
{
    const struct interface_names *names = api->names;
    const char *init = names->init != NULL ? names->init : "mm_init";
    if (index >= sequence->count)
        return phrase_of("%s()", init);
    const struct call *call = &sequence->calls[index];
    struct phrase size = size_as_code(call->size, api);
    switch (call->kind) {
    case CALL_ALLOCATE:
        return phrase_of("%s(%s)", names->allocate, size.text);
    case CALL_ZEROED:
        return phrase_of("%s(%s, %s)", names->allocate_zeroed, size_as_code(call->count, api).text,
                         size.text);
    case CALL_RESIZE:
        return phrase_of("%s(%s, %s)", names->resize, pointer_as_code(sequence, index).text,
                         size.text);
    case CALL_FREE:
        return phrase_of("%s(%s)", names->free, pointer_as_code(sequence, index).text);
    case CALL_POLICY:
        return phrase_of("mem_set_fit_handler(mem_%s_fit)", policy_names[call->size]);
    case CALL_SHOW:
        return phrase_of("mem_show(print)");
    default:
        return phrase_of("%s%s()", api->interface == INTERFACE_MYMALLOC ? "freeMemory(), " : "",
                         init);
    }
}
