#include "runtime/heap/access.h"

#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "guards/fence.h"
#include "runtime/heap/shadow.h"
#include "runtime/report/report.h"

enum {
    WORD = sizeof(uint64_t),
    /* Where every byte has a value, this many get their bits at once. */
    STRETCH = 1024,
    /* How far damage is expected from an access that is let through. */
    FARTHEST_SET_ASIDE = 1 << 20,
};

size_t access_recorded_room(uintptr_t address)
{
    struct block block = block_holding(address);
    struct range bytes = block_bytes(block);
    return block_state(block) == STATE_LIVE && range_holds(bytes, address) ? bytes.end - address
                                                                           : 0;
}

void access_explain(struct finding *finding)
{
    uintptr_t address = finding->access.address;
    finding->block = block_facts(block_nearest(address));
    const struct block_facts *block = &finding->block;
    if (block->address == 0)
        finding->kind = KIND_WILD_ACCESS;
    else if (block->freed)
        finding->kind = KIND_USE_AFTER_FREE;
    else
        finding->kind = address < block->address ? KIND_HEAP_UNDERFLOW : KIND_HEAP_OVERFLOW;
}

/* Opens the fences in its way, and stops checking the blocks that a write will damage. */
static void let_through(struct access access)
{
    uintptr_t end = access.address + min_size(max_size(access.size, 1), FARTHEST_SET_ASIDE);
    for (uintptr_t at = access.address; at < end; at = align_down(at, WORD) + WORD) {
        struct block block = block_at(at);
        if (block.span == NULL)
            return;
        if (access.type != ACCESS_READ || block.span->kind != SPAN_SLAB)
            block_set_flag(block, FLAG_SET_ASIDE);
        uintptr_t page = align_down(at, page_size());
        if ((at == page || at == access.address) && !pages_readable(page)) {
            fence_open((struct range){page, page + page_size()});
            pages_allow((struct range){page, page + page_size()});
        }
    }
}

COLD void access_refuse(struct finding *finding)
{
    bool was_busy = thread_enter();
    report_finding(finding);
    let_through(finding->access);
    thread_leave(was_busy);
}

static bool holds_fresh_fill(struct block block, uintptr_t start, size_t length)
{
    return poison_intact(start, length, POISON_FRESH, block_record(block)->fill_number);
}

static COLD void report_unwritten(struct block block, uintptr_t address, size_t size,
                                  const char *call)
{
    struct finding finding = {
        .kind = KIND_UNINITIALIZED_READ,
        .evidence = EVIDENCE_ACCESS,
        .warning = options.uninit == UNINIT_WARN,
        .call = call,
        .access = {ACCESS_READ, address, .size = size},
        .block = block_facts(block),
    };
    if (options.uninit != UNINIT_OFF)
        report_finding(&finding);
}

void access_check_string(uintptr_t start, const char *call)
{
    /* Every byte of a fill has its top bit set, which few strings do. */
    if (LIKELY((~load_word(start) & 0x8080808080808080) != 0))
        return;
    if (holds_fresh_fill(block_holding(start), start, WORD))
        report_unwritten(block_holding(start), start, WORD, call);
}

/* The first of the never-written bytes that end a block, or its end. */
static uintptr_t fresh_tail(struct block block, uintptr_t start)
{
    uint64_t fill = poison_word(POISON_FRESH, block_record(block)->fill_number);
    return start + pattern_last_change(start, block_bytes(block).end - start, fill);
}

COLD void access_refuse_string(uintptr_t start, const char *call)
{
    size_t room = access_room(start);
    struct finding finding = {
        .evidence = room > 0 ? EVIDENCE_STRING : EVIDENCE_ACCESS,
        .call = call,
        .access = {.type = ACCESS_READ, .address = start, .size = room + 1},
    };
    access_explain(&finding);
    if (room > 0 && fresh_tail(block_holding(start), start) < start + room)
        finding.kind = KIND_UNINITIALIZED_READ;
    access_refuse(&finding);
}

void access_note_write(uintptr_t address, size_t size)
{
    struct span *span = span_at(address);
    if (span != NULL && shadow_create(span))
        shadow_set(span, (struct range){address, address + size});
}

/* The block, with bits for its span; or none, if the access needs no more thought. */
INLINE struct block check_bounds(enum access_type type, uintptr_t address, size_t size)
{
    struct block block = block_at(address);
    if (block.span == NULL || size == 0)
        return (struct block){0};
    struct range bytes = block_bytes(block);
    if (UNLIKELY(block_state(block) != STATE_LIVE || !range_holds(bytes, address) ||
                 size > bytes.end - address)) {
        struct finding finding = {.evidence = EVIDENCE_ACCESS,
                                  .access = {type, address, .size = size}};
        access_explain(&finding);
        access_refuse(&finding);
        return (struct block){0};
    }
    /* A signal handler may have interrupted the code that holds the lock on mappings. */
    if (UNLIKELY(block.span->shadow == NULL) && (this_thread.busy || !shadow_create(block.span)))
        return (struct block){0};
    if (block_flags(block) & FLAG_WRITTEN || options.uninit == UNINIT_OFF) {
        shadow_set(block.span,
                   (struct range){max_size(bytes.start, align_down(address, STRETCH)),
                                  min_size(bytes.end, align_up(address + size, STRETCH))});
        return (struct block){0};
    }
    return block;
}

void access_check_store(uintptr_t address, size_t size)
{
    struct block block = check_bounds(ACCESS_WRITE, address, size);
    if (block.span != NULL)
        shadow_set(block.span, (struct range){address, address + size});
}

/* The bytes of an aligned word that no checked store has touched, as a mask, within the block. */
static unsigned unstored_bytes(struct block block, uintptr_t word)
{
    struct range bytes = block_bytes(block);
    unsigned inside = (1U << min_size(bytes.end - word, WORD)) - 1;
    if (word < bytes.start)
        inside &= ~0U << (bytes.start - word);
    return inside & ~shadow_of_word(block.span, word);
}

static bool still_fresh(struct block block, uintptr_t word, unsigned bytes)
{
    uint64_t change = load_word(word) ^ poison_word(POISON_FRESH, block_record(block)->fill_number);
    for (; bytes != 0; bytes &= bytes - 1)
        if ((uint8_t)(change >> 8 * __builtin_ctz(bytes)) != 0)
            return false;
    return true;
}

/* libc and the kernel write unseen, and one of their bytes in 256 equals the fill. So a byte or two
 * count as unwritten only if all else that is unaccounted for in their word holds the fill too, and
 * nothing unseen has been met in the block. */
void access_check_load(uintptr_t address, size_t size)
{
    struct block block = check_bounds(ACCESS_READ, address, size);
    /* Wider loads copy whole structs, which may be unwritten in part. */
    if (block.span == NULL || size > WORD)
        return;
    uintptr_t word = align_down(address, WORD);
    unsigned unstored = unstored_bytes(block, word);
    unsigned loaded = ((1U << size) - 1) << address % WORD & UINT8_MAX;
    bool narrow = size < sizeof(uint32_t);
    struct range known = {address, address + size};
    if (!still_fresh(block, word, narrow ? unstored : unstored & loaded)) {
        if (!(block_flags(block) & FLAG_UNSEEN))
            block_set_flag(block, FLAG_UNSEEN);
        /* The word's other bytes would get the same answer. */
        if (narrow && unstored == UINT8_MAX)
            known = (struct range){word, word + WORD};
    } else if ((loaded & unstored) == loaded && holds_fresh_fill(block, address, size) &&
               !(narrow && block_flags(block) & FLAG_UNSEEN)) {
        report_unwritten(block, address, size, NULL);
    }
    shadow_set(block.span, known);
}
