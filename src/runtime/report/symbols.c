#include "runtime/report/symbols.h"

#include "base/pages.h"
#include "base/self.h"
#include "runtime/report/child.h"
#include "runtime/report/locate.h"
#include "runtime/trace/modules.h"

#include <limits.h>
#include <string.h>

/* Of a deep stack we keep both ends: where it went wrong, and how it began. */
enum { INNER_FRAMES = 64, OUTER_FRAMES = TRAIL_FRAMES - INNER_FRAMES, DEEPEST_WALK = 1000 * 1000 };

struct dossier dossier;

static struct place place_at(uintptr_t address, bool interrupted, stack_id stack)
{
    struct place place = {.offset = address, .owner = OWNER_SYSTEM, .interrupted = interrupted};
    struct module module;
    if (!module_find(address - !interrupted, stack, &module))
        return place;
    place.offset -= module.bias;
    place.module = dossier_add_string(&dossier, module.path, PATH_MAX);
    if (range_holds(self_code(), address))
        place.owner = OWNER_HEAPGUARD;
    else if (!module_is_system(module.path))
        place.owner = OWNER_USER;
    return place;
}

static struct trail *new_trail(enum role role)
{
    struct trail *trail = &dossier.trails[dossier.trail_count++];
    trail->role = role;
    return trail;
}

static void add_place(struct trail *trail, struct place place)
{
    place.frame = (uint8_t)trail->count;
    trail->places[trail->count++] = place;
}

struct walk {
    uintptr_t from;
    size_t depth;
    struct frame outer[OUTER_FRAMES]; /* a ring */
};

static bool keep_frame(const struct frame *frame, void *argument)
{
    struct walk *walk = argument;
    if (walk->depth == 0 && walk->from != 0 && frame->pc != walk->from)
        return true;
    if (walk->depth < INNER_FRAMES)
        dossier.frames[walk->depth] = *frame;
    else
        walk->outer[walk->depth % OUTER_FRAMES] = *frame;
    return ++walk->depth < DEEPEST_WALK;
}

const struct trail *symbols_add_running(const ucontext_t *context, uintptr_t from, enum role role,
                                        size_t *left_out)
{
    struct walk walk = {.from = from};
    arch_unwind(context, keep_frame, &walk);
    *left_out = walk.depth - min_size(walk.depth, TRAIL_FRAMES);
    struct trail *trail = new_trail(role);
    for (size_t i = 0; i < walk.depth - *left_out; i++) {
        if (i >= INNER_FRAMES)
            dossier.frames[i] = walk.outer[(i + *left_out) % OUTER_FRAMES];
        add_place(trail, place_at(dossier.frames[i].pc, dossier.frames[i].interrupted, STACK_NONE));
    }
    trail->places[INNER_FRAMES].after_gap = *left_out > 0;
    trail_choose_lead(trail);
    return trail;
}

const struct trail *symbols_add_stored(stack_id stack, enum role role, int64_t byte)
{
    struct stack stored = trace_stack(stack);
    if (stored.count == 0)
        return NULL;
    struct trail *trail = new_trail(role);
    trail->byte = byte;
    for (size_t i = 0; i < min_size(stored.count, TRAIL_FRAMES); i++)
        add_place(trail, place_at(stored.pcs[i], false, stack));
    trail_choose_lead(trail);
    return trail;
}

void symbols_add_datum(uintptr_t address)
{
    dossier.datum = place_at(address, true, STACK_NONE);
}

struct conversation {
    const char *program;
    struct dossier *answer;
};

static int converse(void *argument)
{
    const struct conversation *with = argument;
    with->answer->answered = child_converse(with->program, &dossier, with->answer, sizeof dossier);
    child_vanish();
    return 0;
}

void symbols_resolve(void)
{
    /* Under Valgrind only shared memory comes back; with memory used up there is only this. */
    static struct dossier spare;
    struct dossier *shared = pages_map_shared(sizeof *shared);
    struct conversation conversation = {locate_symbolizer(), shared != NULL ? shared : &spare};
    conversation.answer->answered = false;
    child_run(converse, &conversation);
    if (conversation.answer->answered && conversation.answer->stamp == dossier.stamp)
        memcpy(&dossier, conversation.answer, sizeof dossier);
    if (shared != NULL)
        pages_unmap(shared, sizeof *shared);
}
