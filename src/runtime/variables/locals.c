#include "runtime/variables/locals.h"

#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "guards/poison.h"
#include "runtime/shadow/marks.h"
#include "runtime/trace/modules.h"
#include "runtime/variables/allocas.h"
#include "runtime/variables/chain.h"
#include "runtime/variables/description.h"
#include "runtime/variables/fake_stack.h"

/* A function may declare a huge array, use a corner, and be called very often. So once a thread has
 * filled this much of such arrays, only their starts are unset. */
#define FILL_BUDGET (4 * GIB)
#define ALWAYS_FILLED (64 * KIB)
/* How far before an address the start of its frame is looked for, on the thread's own stack and on
 * any other. */
#define LARGEST_FRAME (256 * MIB)
#define LARGEST_FRAME_ELSEWHERE (256 * KIB)
/* How far from a fake frame an access may still have been meant for it. */
#define FARTHEST_STRAY (16 * KIB)

enum {
    /* A frame's first red zone is a multiple of this, and so is the whole. */
    FRAME_ALIGNMENT = 32,
    FEW_WORDS = 8,
};

/* What compiled code writes in a frame's first red zone. */
struct frame_header {
    uintptr_t magic;
    const char *description;
    uintptr_t function;
};

static NOINLINE void declare_large(struct range bytes)
{
    static THREAD_LOCAL size_t spent;
    struct range filled = bytes;
    if (range_length(bytes) > ALWAYS_FILLED && (spent += range_length(bytes)) > FILL_BUDGET)
        filled.end = bytes.start + ALWAYS_FILLED;
    poison_write(filled.start, range_length(filled), POISON_FRESH, LOCAL_FILL_NUMBER);
    marks_open_in_part(bytes, filled);
}

void local_declare(struct range bytes, bool is_private)
{
    uint8_t *after = shadow_of(bytes.end + SHADOW_WORD - 1);
    if (options.uninit == UNINIT_OFF || bytes.start >= bytes.end || !mark_forbids(*after))
        return;
    if (range_length(bytes) > FEW_WORDS * SHADOW_WORD) {
        declare_large(bytes);
    } else {
        /* The rest of its last word is red zone. */
        for (uintptr_t word = bytes.start; word < bytes.end; word += SHADOW_WORD) {
            store_word(word, poison_word(POISON_FRESH, LOCAL_FILL_NUMBER));
            *shadow_of(word) = MARK_UNSET;
        }
        marks_end(bytes.end);
    }
    if (is_private)
        *after |= END_OF_PRIVATE;
}

static bool is_out_of_scope(struct range bytes)
{
    return *shadow_of(bytes.start) == MARK_OUT_OF_SCOPE &&
           *shadow_of(bytes.end - 1) == MARK_OUT_OF_SCOPE;
}

static bool read_frame(uintptr_t base, uintptr_t address, struct variable *variable)
{
    const struct frame_header *header = (const struct frame_header *)base;
    uintptr_t text = (uintptr_t)header->description;
    struct module module;
    if ((header->magic != MAGIC_LIVE && header->magic != MAGIC_RETURNED) ||
        !module_find(header->function, STACK_NONE, &module) || !range_holds(module.range, text) ||
        !pages_readable(text))
        return false;
    size_t extent = description_nearest(header->description, module.range.end - text, base, address,
                                        &variable->facts);
    variable->facts.pc = header->function;
    variable->frame = (struct range){base, base + extent};
    if (extent == 0 || shadow_readable_end(base, base + extent) != base + extent)
        return false;
    variable->life =
        is_out_of_scope(variable_bytes(&variable->facts)) ? LIFE_OUT_OF_SCOPE : LIFE_CURRENT;
    return true;
}

/* A frame that needs more than the usual alignment has its header further in. */
static bool near_in_fake_frame(struct fake_frame frame, uintptr_t address,
                               struct variable *variable)
{
    for (uintptr_t at = frame.bytes.start; at < frame.bytes.end; at += FRAME_ALIGNMENT) {
        if (read_frame(at, address, variable))
            variable->life = frame.live ? variable->life : LIFE_RETURNED;
        else if (!alloca_read(at, variable))
            continue;
        else if (frame.live)
            variable->life = LIFE_CURRENT;
        else if (variable->life == LIFE_OUT_OF_SCOPE && !chain_includes(variable->facts.pc))
            variable->life = LIFE_RETURNED;
        variable->frame = (struct range){0};
        return true;
    }
    return false;
}

static size_t remoteness(const struct variable *variable, uintptr_t address)
{
    return variable_remoteness(variable_bytes(&variable->facts), address);
}

/* An access that has hit no variable may have strayed from a live frame nearby. */
static bool near_on_fake_stack(struct fake_frame frame, uintptr_t address,
                               struct variable *variable)
{
    bool found = near_in_fake_frame(frame, address, variable);
    if (found && (frame.live || remoteness(variable, address) == 0))
        return true;
    size_t least = SIZE_MAX;
    size_t step = range_length(frame.bytes);
    size_t reach = max_size(FARTHEST_STRAY, step);
    for (uintptr_t at = frame.bytes.start - reach; at <= frame.bytes.start + reach; at += step) {
        struct fake_frame other = fake_stack_frame_at(at);
        struct variable each;
        if (other.live && near_in_fake_frame(other, address, &each) &&
            remoteness(&each, address) < least) {
            least = remoteness(&each, address);
            *variable = each;
        }
    }
    return found || least != SIZE_MAX;
}

static bool starts_frame(uint8_t mark)
{
    return mark == MARK_BEFORE_FRAME || mark == MARK_BEFORE_ALLOCA;
}

/* The closest red zone that may hold a header, from `lowest` up to `address`; or 0. */
static uintptr_t header_before(uintptr_t address, uintptr_t lowest)
{
    const uint8_t *limit = shadow_of(lowest);
    const uint8_t *mark = shadow_of(address);
    for (; !starts_frame(*mark); mark--)
        if (mark <= limit || *mark == MARK_OUTSIDE || !shadow_covers(shadow_owner(mark - 1)))
            return 0;
    while (mark > limit && shadow_covers(shadow_owner(mark - 1)) && mark[-1] == mark[0])
        mark--;
    return shadow_owner(mark);
}

/* By the rule of gcc and clang. What follows, such as the arguments of a variadic function, may lie
 * under the marks of a frame that longjmp abandoned. */
static uintptr_t end_of_last_red_zone(const struct variable *last)
{
    static const struct {
        size_t largest, zone;
    } zones[] = {{16, 16}, {128, 32}, {512, 64}, {4096, 128}, {SIZE_MAX, 256}};
    size_t row = 0;
    while (last->facts.size > zones[row].largest)
        row++;
    size_t zone = last->facts.extent == EXTENT_FIXED ? zones[row].zone : ALLOCA_RED_ZONE;
    return last->frame.start + align_up(range_length(last->frame) + zone, FRAME_ALIGNMENT);
}

static bool near_on_real_stack(uintptr_t address, struct variable *variable)
{
    /* From a signal's stack or a coroutine's, the calls may lead anywhere. */
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    uintptr_t lowest = address - min_size(address, LARGEST_FRAME);
    if (range_holds(this_thread.stack, here)) {
        if (!range_holds((struct range){here, this_thread.stack.end}, address))
            return false;
        lowest = max_size(lowest, here);
    } else if (!range_holds(this_thread.stack, address)) {
        lowest = address - min_size(address, LARGEST_FRAME_ELSEWHERE);
    }
    uintptr_t header = header_before(address, lowest);
    if (header == 0 || !pages_readable(header) || !pages_readable(header + FRAME_ALIGNMENT - 1))
        return false;
    if (alloca_read(header, variable))
        variable->life = LIFE_CURRENT;
    else if (!read_frame(header, address, variable))
        return false;
    return address < variable->frame.end || address < end_of_last_red_zone(variable);
}

bool local_near(uintptr_t address, struct variable *variable)
{
    struct fake_frame frame = fake_stack_frame_at(address);
    if (frame.bytes.start != 0)
        return near_on_fake_stack(frame, address, variable);
    return shadow_covers(address) && near_on_real_stack(address, variable);
}
