#include "explainer/evidence/assignments.h"

#include "explainer/support/allocate.h"

/* 0 if the function is not running. */
static uint32_t line_reached(const struct stack *fault, const struct location *declared)
{
    for (size_t i = 0; fault != NULL && i < fault->count; i++)
        if (fault->locations[i].function == declared->function &&
            fault->locations[i].file == declared->file)
            return fault->locations[i].line;
    return 0;
}

struct assignments assignments_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct declaration *local = &diagnosis->declaration;
    if (finding->variable.storage != STORAGE_LOCAL || local->stack == NULL || local->name == NULL)
        return (struct assignments){0};
    const struct location *declared = lead_of(local->stack);
    size_t size = 0;
    const char *section = binary_section(declared->binary, ASSIGNMENTS_SECTION, &size);
    size_t count = size / sizeof(struct assignment);
    struct assignment *all = allocate(count + 1, sizeof *all);
    if (count > 0)
        memcpy(all, section, count * sizeof *all);

    /* A copy of the value may be used on a later line than the one that took it. */
    uint32_t key = assignment_key(or_empty(declared->file), declared->line, local->name);
    uint32_t reached = line_reached(diagnosis->fault, declared);
    bool is_copy = finding->kind == KIND_UNINITIALIZED_READ && finding->unset.holder.bytes != NULL;
    uint32_t use = is_copy ? 0 : reached;
    for (size_t i = 0; i < count && is_copy; i++)
        if (all[i].local == key && all[i].use_line <= reached && all[i].use_line > use)
            use = all[i].use_line;

    struct assignments found = {.each = all};
    for (size_t i = 0; i < count; i++) {
        if (all[i].local != key || all[i].use_line != use) {
            if (found.known)
                break;
            continue;
        }
        found.known = true;
        all[i].callee[sizeof all[i].callee - 1] = '\0';
        /* A call on the line itself has yet to do its work. */
        if (all[i].sort != ASSIGNS_NOTHING &&
            (all[i].sort != ASSIGNS_BY_CALL || all[i].line != use))
            all[found.count++] = all[i];
    }
    return found;
}

const struct assignment *assignments_last_call(struct assignments assignments)
{
    const struct assignment *last = NULL;
    for (size_t i = 0; i < assignments.count; i++)
        if (assignments.each[i].order >= ORDER_MAYBE_BEFORE)
            last = &assignments.each[i];
    bool is_call = last != NULL && (last->sort == ASSIGNS_INPUT || last->sort == ASSIGNS_BY_CALL) &&
                   last->callee[0] != '\0';
    return is_call && last->order == ORDER_SURELY_BEFORE ? last : NULL;
}
