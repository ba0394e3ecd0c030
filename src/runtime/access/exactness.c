#include "runtime/access/exactness.h"

#include "base/thread.h"
#include "protocol/rebuilt.h"
#include "protocol/unit_note.h"
#include "runtime/heap/block.h"
#include "runtime/joint/joint.h"
#include "runtime/shadow/marks.h"
#include "runtime/trace/modules.h"
#include "runtime/variables/fake_stack.h"

#include <link.h>
#include <string.h>
#include <sys/single_threaded.h>

enum { MOST_MODULES = 16, LONGEST_PRIVATE = 1 << 13 };

/* A program that calls dlopen is never exact, so one look is enough. */
static struct {
    _Atomic enum { UNKNOWN, EXACT, INEXACT } state;
    bool is_optimised, has_other_checks;
    size_t module_count;
    uintptr_t modules[MOST_MODULES]; /* an address in each that has rebuilt code */
} program;

unsigned char __heapguard_called_unknown;

struct unit {
    const struct unit_note *note;
    const uint32_t *defined, *needed, *end;
};

/* True stops the search. */
typedef bool unit_test(struct unit unit, uint32_t hash);

struct unit_search {
    unit_test *test;
    uint32_t hash;
};

static bool search_notes(uintptr_t at, uintptr_t end, size_t alignment, struct unit_search search)
{
    while (at + sizeof(ElfW(Nhdr)) <= end) {
        const ElfW(Nhdr) *header = (const ElfW(Nhdr) *)at;
        uintptr_t contents = align_up((uintptr_t)(header + 1) + header->n_namesz, alignment);
        at = align_up(contents + header->n_descsz, alignment);
        if (at > end || header->n_namesz != sizeof UNIT_NOTE_OWNER ||
            memcmp(header + 1, UNIT_NOTE_OWNER, sizeof UNIT_NOTE_OWNER) != 0)
            continue;
        const struct unit_note *note = (const struct unit_note *)contents;
        const uint32_t *defined = (const uint32_t *)(note + 1);
        struct unit unit = {note, defined, defined + note->defined_count,
                            (const uint32_t *)(contents + header->n_descsz)};
        if (search.test(unit, search.hash))
            return true;
    }
    return false;
}

static int search_module(struct dl_phdr_info *module, size_t size, void *search)
{
    (void)size;
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        uintptr_t start = module->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_NOTE && search_notes(start, start + segment->p_memsz,
                                                       max_size(segment->p_align, sizeof(uint32_t)),
                                                       *(struct unit_search *)search))
            return true;
    }
    return false;
}

static bool any_unit(unit_test *test, uint32_t hash)
{
    return dl_iterate_phdr(search_module, &(struct unit_search){test, hash}) != 0;
}

static bool defines(struct unit unit, uint32_t hash)
{
    for (const uint32_t *each = unit.defined; each < unit.needed; each++)
        if (*each == hash)
            return true;
    return false;
}

static bool is_rebuilt_module(uintptr_t address)
{
    struct module module;
    if (!module_find(address, STACK_NONE, &module))
        return false;
    for (size_t i = 0; i < program.module_count; i++)
        if (range_holds(module.range, program.modules[i]))
            return true;
    return false;
}

static bool note_unit(struct unit unit, uint32_t unused)
{
    (void)unused;
    program.is_optimised |= unit.note->is_optimised != 0;
    if (program.module_count < MOST_MODULES && !is_rebuilt_module((uintptr_t)unit.note))
        program.modules[program.module_count++] = (uintptr_t)unit.note;
    return false;
}

static bool has_unmet_need(struct unit unit, uint32_t unused)
{
    (void)unused;
    for (const uint32_t *need = unit.needed; need < unit.end; need++)
        if (!any_unit(defines, *need))
            return true;
    return false;
}

static void survey(void)
{
    if (program.state != UNKNOWN)
        return;
    any_unit(note_unit, 0);
    program.has_other_checks = !any_unit(defines, unit_hash("main"));
    program.state = program.has_other_checks || any_unit(has_unmet_need, 0) ? INEXACT : EXACT;
}

static bool holds_for_program(void)
{
    /* Two threads that share a word can undo each other's change to its mark. */
    if (!__libc_single_threaded || __heapguard_called_unknown)
        return false;
    survey();
    return program.state == EXACT;
}

bool exactness_of_padding(void)
{
    bool was_busy = thread_enter();
    survey();
    thread_leave(was_busy);
    return !program.has_other_checks && !program.is_optimised;
}

void exactness_lose(void)
{
    program.has_other_checks = true;
    program.state = INEXACT;
}

static bool is_in_private_local(uintptr_t address)
{
    const uint8_t *mark = shadow_of(address);
    const uint8_t *last = shadow_of(shadow_readable_end(address, address + LONGEST_PRIVATE) - 1);
    while (mark < last && !mark_forbids(*mark))
        mark++;
    return mark_ending(*mark) <= SHADOW_WORD && (*mark & END_OF_PRIVATE) != 0;
}

/* libc writes unseen to the blocks that it gets for itself, as for a FILE. */
static bool was_allocated_by_rebuilt_code(struct block block)
{
    struct stack stack = trace_stack(block_facts(block).alloc_stack);
    return stack.count > 0 && is_rebuilt_module(stack.pcs[0]);
}

bool exactness_holds_at(uintptr_t address)
{
    struct block_facts in_lab;
    if (!holds_for_program())
        return is_in_private_local(address);
    if (lab_find_block(address, &in_lab))
        return true;
    if (span_at(address) != NULL)
        return was_allocated_by_rebuilt_code(block_at(address));
    /* Optimised code stores to a variable by its name with no look at the marks. */
    if (program.is_optimised)
        return is_in_private_local(address);
    return range_holds(this_thread.stack, address) || fake_stack_frame_at(address).live ||
           is_rebuilt_module(address);
}
