#include "explainer/wording/threads.h"

#include "base/translate.h"
#include "explainer/program/memory.h"
#include "explainer/support/memo.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <inttypes.h>
#include <string.h>

/* How far into a variable a lock is looked for, where only its symbol tells its start. */
#define LARGEST_HOLDER (64 * KIB)

/* A std::thread starts in the library, and then the outermost frame of the user's names it. */
static const char *function_of(const struct thread_origin *origin, const struct stack *stack)
{
    if (origin->number == 0)
        return "main";
    const struct stack *start =
        stack_of_location(location_of(memory_address_info(origin->function), true));
    const struct location *outermost = &start->locations[start->count - 1];
    if (origin->function != 0 && outermost->owner == OWNER_USER)
        return outermost->title;
    for (size_t i = stack != NULL && !stack->may_lack_frames ? stack->count : 0; i-- > 0;)
        if (stack->locations[i].owner == OWNER_USER)
            return stack->locations[i].title;
    return NULL;
}

const char *threads_name(const struct thread_origin *origin, const struct stack *stack)
{
    const char *function = function_of(origin, stack);
    return function != NULL
               ? string_format("%" PRIu32 " (%s)", origin->number, name_shown(function))
               : string_format("%" PRIu32, origin->number);
}

const struct stack *threads_stack_at(const struct diagnosis *diagnosis, size_t index)
{
    return index == 0 ? diagnosis->fault
                      : stack_of_id(diagnosis->finding->threads.each[index].stack);
}

const char *threads_name_at(const struct diagnosis *diagnosis, size_t index)
{
    return threads_name(&diagnosis->finding->threads.each[index].origin,
                        threads_stack_at(diagnosis, index));
}

static bool find_global(uintptr_t address, struct variable_facts *variable)
{
    struct location datum = location_of_datum(address);
    if (datum.binary == NULL || datum.function == NULL)
        return false;
    const char *symbol = binary_symbol(datum.binary, datum.offset);
    size_t before = 0;
    while (before < LARGEST_HOLDER &&
           binary_symbol(datum.binary, datum.offset - before - sizeof(int)) == symbol)
        before += sizeof(int);
    *variable = (struct variable_facts){STORAGE_GLOBAL, .name.bytes = datum.function,
                                        .address = address - before};
    return true;
}

/* The path may lead on into libc's own members, or libstdc++'s, whose names are reserved. */
static const char *variable_at(uintptr_t address)
{
    struct variable_facts variable;
    if (!(memory_variable(address, &variable) && address - variable.address < variable.size) &&
        !find_global(address, &variable))
        return NULL;
    struct declaration declaration = declared_variable(&variable, NULL);
    if (declaration.name == NULL || (!declaration.type.has_entry && address != variable.address))
        return NULL;
    const char *path = type_piece_at(declaration.type, address - variable.address, 1).path;
    const char *end = strstr(path, "._");
    size_t length = end != NULL ? (size_t)(end - path) : strlen(path);
    return name_shown(string_format("%s%.*s", declaration.name, (int)length, path));
}

const char *threads_object_name(uintptr_t address)
{
    static struct memo by_address, by_name;
    static size_t unnamed;
    bool is_new = false;
    const char **name = memo_find(&by_address, (struct memo_key){{address}}, sizeof *name, &is_new);
    if (!is_new)
        return *name;
    const char *variable = string_keep(variable_at(address));
    /* Each thread may have a local of the same name. */
    size_t *namesakes =
        memo_find(&by_name, (struct memo_key){{(uintptr_t)variable}}, sizeof *namesakes, &is_new);
    if (variable == NULL)
        *name = string_format("#%zu", ++unnamed);
    else
        *name = ++*namesakes > 1 ? string_format("%s #%zu", variable, *namesakes) : variable;
    return *name;
}

const char *threads_lock_name(uintptr_t address)
{
    const char *name = threads_object_name(address);
    return name[0] == '#' ? string_format(_("lock %s"), name) : name;
}

void threads_add_locks(FILE *out, const struct thread_state *state)
{
    for (const struct lock_facts *lock = state->held; lock < state->held + state->held_count;
         lock++) {
        const struct stack *taken = stack_of_id(lock->stack);
        style_note(
            out,
            lock->shared ? _("holding %s for reading, taken at %s") : _("holding %s, taken at %s"),
            threads_lock_name(lock->address), taken != NULL ? words_location(lead_of(taken)) : "?");
    }
}

void threads_add_owners(FILE *out, const struct diagnosis *diagnosis)
{
    const struct owner_facts *owners = &diagnosis->finding->owners;
    bool is_block = diagnosis->finding->variable.storage == STORAGE_NONE;
    if (owners->user.number == owners->owner.number)
        return;
    fputs("\n", out);
    style_wrap(out, 0, 0,
               string_format(is_block ? _("This is thread %s. The block was freed by thread %s.")
                                      : _("This is thread %s. The variable belongs to thread %s."),
                             threads_name(&owners->user, diagnosis->fault),
                             threads_name(&owners->owner, is_block ? diagnosis->release : NULL)));
}
