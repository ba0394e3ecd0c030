#include "runtime/variables/allocas.h"

#include "runtime/shadow/marks.h"
#include "runtime/trace/modules.h"
#include "runtime/variables/fake_stack.h"

#include <string.h>

enum {
    MAGIC_HERE = 0x6A11C0DE,
    MAGIC_MOVED = 0x6A11C0DF,
    /* In a fake frame, the bytes start this far in, which keeps them aligned for any vector. */
    FAKE_OFFSET = 2 * ALLOCA_RED_ZONE,
};

struct alloca_header {
    uintptr_t magic;
    union {
        const struct rebuilt_local *local;
        uintptr_t fake_frame;
    };
    uintptr_t pc;
    size_t size;
};
_Static_assert(sizeof(struct alloca_header) == ALLOCA_RED_ZONE, "the header fills the red zone");

static size_t guarded_size(size_t size)
{
    return align_up(size, ALLOCA_RED_ZONE) + ALLOCA_RED_ZONE;
}

static void write_header(uintptr_t place, struct alloca_header header)
{
    ((struct alloca_header *)place)[-1] = header;
    marks_cover((struct range){place - sizeof header, place}, MARK_BEFORE_ALLOCA);
}

void alloca_guard(uintptr_t place, size_t size, const struct rebuilt_local *local, uintptr_t pc)
{
    /* A negative length leaves a place that is no stack's. */
    if (size > PTRDIFF_MAX)
        return;
    write_header(place, (struct alloca_header){MAGIC_HERE, {local}, pc, size});
    marks_cover((struct range){place + size, place + guarded_size(size)}, MARK_AFTER_ALLOCA);
    marks_allow((struct range){place, place + size});
}

uintptr_t alloca_move(uintptr_t place, size_t size, const struct rebuilt_local *local, uintptr_t pc)
{
    size_t bytes = FAKE_OFFSET + guarded_size(min_size(size, GIB));
    size_t size_class = log2_of((bytes - 1) / SMALLEST_FRAME) + 1;
    uintptr_t frame =
        size_class < FRAME_CLASSES ? fake_stack_allocate(size_class, 0, TENANT_ALLOCA, place) : 0;
    if (frame == 0) {
        alloca_guard(place, size, local, pc);
        return place;
    }
    write_header(place, (struct alloca_header){MAGIC_MOVED, .fake_frame = frame, .size = bytes});
    marks_cover((struct range){frame, frame + FAKE_OFFSET}, MARK_BEFORE_ALLOCA);
    alloca_guard(frame + FAKE_OFFSET, size, local, pc);
    return frame + FAKE_OFFSET;
}

/* The header may be left over from a frame that was abandoned. */
static void end_if_moved(const struct alloca_header *header)
{
    if (header->magic != MAGIC_MOVED)
        return;
    struct fake_frame frame = fake_stack_frame_at(header->fake_frame);
    if (frame.live && frame.place == (uintptr_t)(header + 1))
        fake_stack_free(frame.bytes.start, frame.size_class,
                        min_size(header->size, range_length(frame.bytes)));
}

void alloca_end_all(struct range stack)
{
    if (stack.start == 0 || stack.start > stack.end)
        return;
    for (uintptr_t at = align_up(stack.start, sizeof(struct alloca_header));
         at + sizeof(struct alloca_header) <= stack.end; at += sizeof(struct alloca_header))
        if (*shadow_of(at) == MARK_BEFORE_ALLOCA)
            end_if_moved((const struct alloca_header *)at);
    marks_cover((struct range){stack.start, align_down(stack.end, SHADOW_WORD)}, MARK_PLAIN);
}

struct variable_facts variable_of_local(const struct rebuilt_local *local)
{
    const char *name = (const char *)(local + 1);
    const char *function = name + strlen(name) + 1;
    return (struct variable_facts){
        .storage = STORAGE_LOCAL,
        .name = {.bytes = name[0] != '\0' ? name : NULL},
        .size = local->size,
        .file = {.bytes = function + strlen(function) + 1},
        .line = local->line,
    };
}

bool alloca_read(uintptr_t header_address, struct variable *variable)
{
    const struct alloca_header *header = (const struct alloca_header *)header_address;
    struct module module;
    if (header->magic != MAGIC_HERE || !module_find(header->pc, STACK_NONE, &module))
        return false;
    const struct rebuilt_local *local =
        range_holds(module.range, (uintptr_t)header->local) ? header->local : NULL;
    struct variable_facts facts = {.storage = STORAGE_LOCAL};
    if (local != NULL)
        facts = variable_of_local(local);
    facts.extent =
        local != NULL && facts.name.bytes == NULL ? EXTENT_ALLOCA : EXTENT_VARIABLE_LENGTH;
    facts.address = (uintptr_t)(header + 1);
    facts.size = header->size;
    facts.pc = header->pc;
    bool ends_early = local != NULL && !local->outermost && facts.extent != EXTENT_ALLOCA;
    *variable = (struct variable){facts,
                                  ends_early ? LIFE_OUT_OF_SCOPE : LIFE_RETURNED,
                                  {header_address, facts.address + facts.size}};
    return true;
}
