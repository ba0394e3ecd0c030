#include "runtime/access/unset.h"

#include "base/options.h"
#include "base/thread.h"
#include "guards/poison.h"
#include "runtime/heap/span.h"
#include "runtime/report/report.h"
#include "runtime/shadow/marks.h"
#include "runtime/variables/locals.h"

/* As a reader. */
enum { WRAPPERS = 0 };

/* The top six bytes of what the compilers put in an unset scalar: gcc, and clang. */
static const uint64_t compiler_fills[] = {0xFEFEFEFEFEFE, 0xAAAAAAAAAAAA};

atomic_bool unset_distrusted[UNSET_READERS];

/* The latest local that this thread was warned of, in case it goes on to crash on it. */
static THREAD_LOCAL struct variable_facts latest_local;

static unsigned equal_bytes(uint64_t a, uint64_t b)
{
    unsigned equal = 0;
    for (unsigned i = 0; i < SHADOW_WORD; i++)
        equal |= (unsigned)((uint8_t)((a ^ b) >> 8 * i) == 0) << i;
    return equal;
}

static bool includes(unsigned bytes, unsigned part)
{
    return (bytes & part) == part;
}

/* A copy brings the fill of another block, and perhaps from the other half of a word. */
static bool is_half_of_a_fill(uint32_t half)
{
    uint64_t bare = poison_word(POISON_FRESH, 0);
    uint64_t fixed = ~(bare ^ poison_word(POISON_FRESH, POISON_NUMBER_MASK));
    return (half & (uint32_t)fixed) == (uint32_t)bare || (half & fixed >> 32) == bare >> 32;
}

static unsigned halves_like_a_fill(uint64_t value)
{
    return (is_half_of_a_fill((uint32_t)value) ? LOW_HALF : 0) |
           (is_half_of_a_fill((uint32_t)(value >> 32)) ? HIGH_HALF : 0);
}

/* Those of a word's `wanted` bytes that are unset. */
static unsigned unset_among(const uint8_t *mark, unsigned wanted, uintptr_t reader)
{
    unsigned doubts = mark_doubts(*mark) & bytes_between(0, mark_room(mark));
    wanted &= doubts;
    if (wanted == 0)
        return 0;
    uint64_t value = load_word(shadow_owner(mark));
    unsigned fill = equal_bytes(value, object_fill_at(shadow_owner(mark)));
    if (!unset_distrusted[reader % UNSET_READERS]) {
        unsigned copied = halves_like_a_fill(value);
        if (includes(fill, doubts) || (doubts & copied) == ALL_BYTES ||
            includes(equal_bytes(value, poison_word(POISON_FRESH, LOCAL_FILL_NUMBER)), doubts))
            return wanted;
        fill |= copied;
    }
    unsigned unset = (includes(wanted & fill, LOW_HALF) ? LOW_HALF : 0) |
                     (includes(wanted & fill, HIGH_HALF) ? HIGH_HALF : 0);
    if (unset != wanted)
        unset_distrust(reader);
    return unset;
}

static void report(struct finding *finding, bool followed)
{
    finding->kind = KIND_UNINITIALIZED_READ;
    finding->warning = options.uninit == UNINIT_WARN && !followed;
    if (finding->variable.storage == STORAGE_LOCAL && finding->variable.extent != EXTENT_RESULT)
        latest_local = finding->variable;
    if (options.uninit != UNINIT_OFF)
        report_finding(finding);
}

/* Memory that is no object's has only the marks of a copy, or stale ones. */
static void report_bytes(struct finding *finding, bool followed)
{
    struct object object;
    if (!object_near((struct range){finding->access.address, finding->access.address + 1}, &object))
        return;
    finding->block = object.block;
    finding->variable = object.variable;
    report(finding, followed);
}

/* As scanf("%f") leaves a double. The explainer judges it, as it does a possible copy. */
static bool is_half_set_local(struct range bytes, unsigned unset)
{
    struct object object;
    return unset == HIGH_HALF && range_length(bytes) == SHADOW_WORD &&
           object_near(bytes, &object) && object.variable.storage == STORAGE_LOCAL &&
           object.variable.size == SHADOW_WORD;
}

void unset_judge_load(struct range bytes, enum purpose purpose, uintptr_t reader)
{
    uint8_t *mark = shadow_of(bytes.start);
    unsigned loaded = bytes_in_word(mark, bytes);
    if (thread_enter())
        return;
    unsigned doubted = loaded & mark_doubts(*mark);
    unsigned unset = unset_among(mark, loaded, reader);
    if (unset == loaded || (purpose == PURPOSE_USE && is_half_set_local(bytes, unset)))
        report_bytes(
            &(struct finding){
                .evidence =
                    purpose == PURPOSE_UNKNOWN || unset != loaded ? EVIDENCE_ACCESS : EVIDENCE_USE,
                .access = {.type = ACCESS_READ,
                           .address = bytes.start,
                           .size = range_length(bytes)},
            },
            purpose == PURPOSE_FOLLOW);
    mark_update(mark, loaded | unset_whole_halves(doubted & ~unset), 0);
    thread_leave(false);
}

void unset_report_scalar(struct variable_facts variable, bool followed)
{
    if (thread_enter())
        return;
    report(&(struct finding){.evidence = EVIDENCE_USE,
                             .access = {.type = ACCESS_READ, .size = variable.size},
                             .variable = variable},
           followed);
    thread_leave(false);
}

bool unset_explain_pointer(struct finding *finding)
{
    uint64_t top = finding->access.address >> 16;
    if (top != compiler_fills[0] && top != compiler_fills[1] &&
        top != poison_word(POISON_FRESH, LOCAL_FILL_NUMBER) >> 16)
        return false;
    finding->kind = KIND_UNINITIALIZED_READ;
    finding->evidence = EVIDENCE_POISONED_POINTER;
    finding->variable = latest_local;
    return true;
}

uintptr_t unset_tail(const struct object *object, uintptr_t start)
{
    uintptr_t last = object->bytes.end - 1;
    if (object->block.address == 0 && !(mark_doubts(*shadow_of(last)) >> last % SHADOW_WORD & 1))
        return object->bytes.end;
    return start + pattern_last_change(start, object->bytes.end - start, object_fill_at(last));
}

size_t access_first_unset(uintptr_t address, size_t size)
{
    if (!shadow_active())
        return size;
    struct range bytes = {address, address + size};
    uintptr_t at = marks_first_doubt(bytes);
    if (LIKELY(at == bytes.end) || thread_enter())
        return size;
    while (at < bytes.end) {
        uint8_t *mark = shadow_of(at);
        unsigned unset = unset_among(mark, bytes_in_word(mark, bytes), WRAPPERS);
        if (unset != 0) {
            at = shadow_owner(mark) + (unsigned)__builtin_ctz(unset);
            break;
        }
        at = marks_first_doubt((struct range){shadow_owner(mark + 1), bytes.end});
    }
    thread_leave(false);
    return at - address;
}

static COLD void report_call(uintptr_t address, size_t size, const char *call,
                             enum evidence evidence)
{
    if (thread_enter())
        return;
    report_bytes(
        &(struct finding){.evidence = evidence,
                          .call = call,
                          .access = {.type = ACCESS_READ, .address = address, .size = size}},
        false);
    thread_leave(false);
}

COLD void access_report_unset(uintptr_t address, size_t size, const char *call)
{
    report_call(address, size, call, EVIDENCE_ACCESS);
}

static bool holds_fill(uintptr_t start)
{
    /* Every byte of a fill has its top bit set, which few strings do. */
    if (LIKELY((~load_word(start) & 0x8080808080808080) != 0) || thread_enter())
        return false;
    bool fresh = pattern_holds(start, SHADOW_WORD, object_fill_at(start));
    thread_leave(false);
    return fresh;
}

void access_check_string(uintptr_t start, const char *call)
{
    if (holds_fill(start))
        access_report_unset(start, SHADOW_WORD, call);
}

bool access_check_value(uintptr_t address, size_t size, const char *call)
{
    bool unset = shadow_active()
                     ? access_first_unset(address, size) == 0
                     : size >= SHADOW_WORD && span_at(address) != NULL && holds_fill(address);
    if (unset)
        report_call(address, size, call, EVIDENCE_USE);
    return !unset;
}
