#include "runtime/variables/globals.h"

#include "runtime/shadow/marks.h"
#include "runtime/trace/modules.h"
#include "runtime/variables/red_zone.h"
#include "runtime/variables/thread_locals.h"

static struct global *_Atomic newest_array;

static struct range bytes_of(const struct global *global)
{
    return (struct range){global->address, global->address + global->size};
}

static struct range red_zone_of(const struct global *global)
{
    return (struct range){bytes_of(global).end, global->address + global->size_with_red_zone};
}

/* A name may have been bound to another module's definition, which need have no red zone. */
static void forget_if_elsewhere(struct global *global, struct range module)
{
    if (!range_holds(module, global->address))
        global->address = global->size = global->size_with_red_zone = 0;
}

static void add_array(struct global *array, size_t count)
{
    for (const struct global *global = array; global < array + count; global++)
        red_zone_mark(bytes_of(global), global->size_with_red_zone);
    array->count = count;
    array->older_array = newest_array;
    newest_array = array;
}

void globals_add(struct global *array, size_t count)
{
    struct module module;
    if (count == 0 || !module_find((uintptr_t)array, STACK_NONE, &module))
        return;
    for (struct global *global = array; global < array + count; global++)
        forget_if_elsewhere(global, module.range);
    add_array(array, count);
}

void globals_add_own(struct global *global)
{
    add_array(global, 1);
}

void globals_remove(struct global *array)
{
    struct global *_Atomic *link = &newest_array;
    while (*link != NULL && *link != array)
        link = &(*link)->older_array;
    if (*link == NULL)
        return;
    for (const struct global *global = array; global < array + array->count; global++)
        marks_cover(red_zone_of(global), MARK_PLAIN);
    *link = array->older_array;
}

/* gcc calls a literal "*.LC1"; clang, "<string literal>" or ".str.1". */
static bool is_literal(const struct global *global)
{
    return global->name[0] == '*' || global->name[0] == '<' || global->name[0] == '.';
}

static struct variable_facts facts_of(const struct global *global)
{
    struct variable_facts facts = {
        .storage = is_literal(global) ? STORAGE_LITERAL : STORAGE_GLOBAL,
        .name = {.bytes = is_literal(global) ? NULL : global->name},
        .address = global->address,
        .size = global->size,
    };
    if (global->declaration != NULL) {
        facts.file.bytes = global->declaration->file;
        facts.line = (uint32_t)global->declaration->line;
    }
    return facts;
}

bool global_near(uintptr_t address, struct variable *variable)
{
    const struct global *nearest = NULL;
    size_t least = SIZE_MAX;
    bool guarded = false;
    for (const struct global *array = newest_array; array != NULL; array = array->older_array) {
        for (const struct global *global = array; global < array + array->count; global++) {
            guarded |= address - global->address < global->size_with_red_zone;
            if (global->address != 0 && variable_remoteness(bytes_of(global), address) < least) {
                least = variable_remoteness(bytes_of(global), address);
                nearest = global;
            }
        }
    }
    if (!guarded || nearest == NULL)
        return thread_local_near(address, variable);
    *variable = (struct variable){.facts = facts_of(nearest)};
    return true;
}
