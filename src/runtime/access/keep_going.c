#include "runtime/access/keep_going.h"

#include "base/pages.h"
#include "guards/fence.h"
#include "runtime/heap/room.h"

enum {
    /* How far damage is expected from an access that is let through. */
    FARTHEST_SET_ASIDE = 1 << 20,
    KEPT_BLOCKS = 8192,
    KEPT_BYTES = 1 << 20,
    KEPT_OF_EACH = 4096,
};

/* Two rings, whose counts only grow. */
static struct kept {
    _Atomic size_t block_count, byte_count;
    struct kept_block {
        uintptr_t address;
        uint32_t number, size;
        size_t position;
    } blocks[KEPT_BLOCKS];
    unsigned char bytes[KEPT_BYTES];
} * _Atomic kept;

static bool have_rings(void)
{
    if (kept != NULL)
        return true;
    struct kept *fresh = pages_map(sizeof *fresh);
    struct kept *none = NULL;
    if (fresh != NULL && !atomic_compare_exchange_strong(&kept, &none, fresh))
        pages_unmap(fresh, sizeof *fresh);
    return kept != NULL;
}

void keep_going_keep(const void *pointer)
{
    uintptr_t address = (uintptr_t)pointer;
    size_t room = heap_room(address);
    if (room == 0 || room == ROOM_UNLIMITED || !have_rings())
        return;
    struct kept *rings = kept;
    size_t size = min_size(room, KEPT_OF_EACH);
    size_t position = atomic_fetch_add(&rings->byte_count, size);
    for (size_t i = 0; i < size; i++)
        rings->bytes[(position + i) % KEPT_BYTES] = ((const unsigned char *)pointer)[i];
    rings->blocks[rings->block_count++ % KEPT_BLOCKS] = (struct kept_block){
        address, block_record(block_holding(address))->number, (uint32_t)size, position};
}

static void open_page(uintptr_t address)
{
    uintptr_t page = align_down(address, page_size());
    if (!pages_readable(page)) {
        fence_open((struct range){page, page + page_size()});
        pages_allow((struct range){page, page + page_size()});
    }
}

static void put_back(struct block block)
{
    const struct kept *rings = kept;
    if (rings == NULL || !block_is_freed(block) || block_flags(block) & FLAG_SET_ASIDE)
        return;
    for (const struct kept_block *each = rings->blocks; each < rings->blocks + KEPT_BLOCKS;
         each++) {
        if (each->address != block_bytes(block).start ||
            each->number != block_record(block)->number ||
            rings->byte_count - each->position > KEPT_BYTES)
            continue;
        block_set_flag(block, FLAG_SET_ASIDE);
        open_page(each->address);
        open_page(each->address + each->size - 1);
        for (size_t i = 0; i < each->size; i++)
            ((unsigned char *)each->address)[i] = rings->bytes[(each->position + i) % KEPT_BYTES];
        return;
    }
}

void keep_going_past(struct access access)
{
    uintptr_t end = access.address + min_size(max_size(access.size, 1), FARTHEST_SET_ASIDE);
    for (uintptr_t at = access.address; at < end;
         at = align_down(at, PATTERN_WORD) + PATTERN_WORD) {
        struct block block = block_at(at);
        if (block.span == NULL)
            return;
        if (at == access.address)
            put_back(block);
        if (access.type != ACCESS_READ || block.span->kind != SPAN_SLAB)
            block_set_flag(block, FLAG_SET_ASIDE);
        if (at % page_size() == 0 || at == access.address)
            open_page(at);
    }
}
