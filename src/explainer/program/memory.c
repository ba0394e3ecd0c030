#include "explainer/program/memory.h"

#include "explainer/program/runtime.h"
#include "explainer/support/strings.h"

#include <limits.h>

enum { CHUNKS_KEPT = 61 };

struct cached_memory {
    bool known, readable;
    uintptr_t start;
    unsigned char bytes[MEMORY_CHUNK];
    bool knows_unset;
    uint8_t unset[MEMORY_CHUNK / CHAR_BIT];
};

static struct cached_memory *chunk_at(uintptr_t address)
{
    static struct cached_memory chunks[CHUNKS_KEPT];
    struct cached_memory *chunk = &chunks[address / MEMORY_CHUNK % CHUNKS_KEPT];
    uintptr_t start = align_down(address, MEMORY_CHUNK);
    if (!chunk->known || chunk->start != start) {
        chunk->known = true;
        chunk->knows_unset = false;
        chunk->start = start;
        runtime_ask(REQUEST_MEMORY, start, &chunk->readable, sizeof chunk->readable);
        if (chunk->readable)
            runtime_receive(chunk->bytes, sizeof chunk->bytes);
    }
    return chunk;
}

int memory_byte(uintptr_t address)
{
    const struct cached_memory *chunk = chunk_at(address);
    return chunk->readable ? chunk->bytes[address - chunk->start] : -1;
}

bool memory_is_unset(uintptr_t address)
{
    struct cached_memory *chunk = chunk_at(address);
    if (!chunk->readable)
        return false;
    if (!chunk->knows_unset)
        runtime_ask(REQUEST_UNSET, chunk->start, chunk->unset, sizeof chunk->unset);
    chunk->knows_unset = true;
    return chunk->unset[(address - chunk->start) / CHAR_BIT] >> address % CHAR_BIT & 1;
}

bool memory_read(void *to, uintptr_t from, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        int byte = memory_byte(from + i);
        if (byte < 0)
            return false;
        ((unsigned char *)to)[i] = (unsigned char)byte;
    }
    return true;
}

const char *memory_string(uintptr_t address, size_t limit)
{
    if (address == 0)
        return NULL;
    struct draft draft;
    FILE *out = draft_open(&draft);
    for (size_t i = 0; i < limit && memory_byte(address + i) > 0; i++)
        fputc(memory_byte(address + i), out);
    return string_keep(draft_close(&draft));
}

void memory_fetch_name(struct name *name)
{
    size_t limit = name->length != 0 ? name->length : PATH_MAX;
    *name = (struct name){.bytes = memory_string((uintptr_t)name->bytes, limit)};
}

bool memory_variable(uintptr_t address, struct variable_facts *variable)
{
    runtime_ask(REQUEST_VARIABLE, address, variable, sizeof *variable);
    memory_fetch_name(&variable->name);
    memory_fetch_name(&variable->file);
    return variable->storage != STORAGE_NONE;
}

bool memory_block(uintptr_t address, struct block_facts *block)
{
    runtime_ask(REQUEST_BLOCK, address, block, sizeof *block);
    return block->address != 0;
}

struct address_info memory_address_info(uintptr_t address)
{
    struct address_info info;
    runtime_ask(REQUEST_ADDRESS_INFO, address, &info, sizeof info);
    info.module = memory_string((uintptr_t)info.module, PATH_MAX);
    return info;
}
