#include "explainer/evidence/locations.h"

#include "explainer/program/memory.h"
#include "explainer/support/allocate.h"
#include "explainer/support/demangle.h"
#include "explainer/support/memo.h"
#include "explainer/support/strings.h"

#include <ctype.h>
#include <dwarf.h>
#include <stdlib.h>
#include <string.h>

struct location location_of(struct address_info info, bool interrupted)
{
    return (struct location){
        .offset = info.address - info.bias,
        .bias = info.bias,
        .module = info.module,
        .binary = binary_open(&info),
        .owner = info.owner,
        .interrupted = interrupted,
    };
}

/* A return address may already belong to the next line. */
static uint64_t address_of(const struct location *location)
{
    return location->offset - !location->interrupted;
}

static const char *symbol_of(const struct location *location)
{
    return location->binary != NULL ? binary_symbol(location->binary, address_of(location)) : NULL;
}

/* Without what compilers and linkers add, as in "copy.part.0" or "stdout@GLIBC_2.2.5". */
static void name_by_symbol(struct location *location, const char *symbol)
{
    location->symbol = string_keep_bytes(symbol, strcspn(or_empty(symbol), ".@"));
    location->function = location->title = demangled(location->symbol);
}

struct location location_of_datum(uintptr_t address)
{
    struct location location = location_of(memory_address_info(address), true);
    const char *name = or_empty(symbol_of(&location));
    /* clang calls a function's static variable "main.table", and a literal ".str". */
    size_t length = strcspn(name, ".@");
    if (length > 0 && name[length] == '.' && isalpha((unsigned char)name[length + 1]))
        name += length + 1;
    name_by_symbol(&location, name);
    return location;
}

bool location_scope(const struct location *location, struct scope *scope)
{
    static struct memo memo;
    bool is_new = false;
    struct memo_key key = {{(uintptr_t)location->binary, address_of(location)}};
    struct scope *known = memo_find(&memo, key, sizeof *known, &is_new);
    if (is_new && !scope_at(known, location->binary, address_of(location)))
        known->depth = 0;
    *scope = *known;
    if (scope->depth == 0)
        return false;
    for (size_t i = 0; i < location->inlined; i++)
        scope_leave_inlined(scope);
    return true;
}

struct token_range location_statement(const struct location *location, struct scope *scope)
{
    return location->line != 0 && location_scope(location, scope) ? source_statement(scope)
                                                                  : (struct token_range){0};
}

static bool is_system_header(const char *path)
{
    static const char *const folders[] = {"/usr/include/", "/usr/lib/", "/usr/local/include/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (starts_with(path, folders[i]))
            return true;
    return strstr(path, "/include/c++/") != NULL;
}

/* What the compiler put into the user's executable, where there is no line to tell by. */
static bool is_system_function(const char *name)
{
    return strcmp(name, "_start") == 0 || starts_with(name, "std::") ||
           starts_with(name, "__gnu_cxx::");
}

static void name_by_entry(struct location *location, Dwarf_Die *function)
{
    Dwarf_Attribute attribute;
    const char *linked =
        dwarf_formstring(dwarf_attr_integrate(function, DW_AT_linkage_name, &attribute));
    location->title = location->function = location->symbol = string_keep(dwarf_diename(function));
    if (linked != NULL && demangled(linked) != string_keep(linked))
        location->title = demangled(linked);
}

static struct location location_in(struct location location, struct scope *scope)
{
    Dwarf_Die *function = scope_function(scope);
    if (function != NULL)
        name_by_entry(&location, function);
    else
        name_by_symbol(&location, symbol_of(&location));
    location.file = scope->file != NULL && scope->line > 0 ? scope_path(scope) : NULL;
    location.line = location.file != NULL ? (uint32_t)scope->line : 0;
    if (location.file != NULL && is_system_header(location.file))
        location.owner = OWNER_SYSTEM;
    return location;
}

static void append(struct locations *locations, struct location location)
{
    locations->each = granted(reallocarray(locations->each, locations->count + 1, sizeof location));
    locations->each[locations->count++] = location;
}

/* `callee` is set for any call that names a library's function. */
static struct locations expansion_of(struct location frame)
{
    struct locations locations = {0};
    struct scope scope;
    if (frame.owner == OWNER_USER && frame.binary != NULL && !frame.interrupted)
        frame.callee = string_keep(binary_callee(frame.binary, frame.offset));
    if (frame.owner != OWNER_USER || !location_scope(&frame, &scope)) {
        name_by_symbol(&frame, symbol_of(&frame));
        if (is_system_function(or_empty(frame.function)))
            frame.owner = OWNER_SYSTEM;
        append(&locations, frame);
        return locations;
    }
    do {
        append(&locations, location_in(frame, &scope));
        frame.inlined++;
    } while (scope_leave_inlined(&scope));
    return locations;
}

void locations_add(struct locations *locations, struct location frame)
{
    static struct memo memo;
    bool is_new = false;
    struct memo_key key = {{(uintptr_t)frame.module, frame.bias, frame.offset, frame.interrupted}};
    struct locations *expansion = memo_find(&memo, key, sizeof *expansion, &is_new);
    if (is_new)
        *expansion = expansion_of(frame);

    const struct location *inner =
        locations->count > 0 ? &locations->each[locations->count - 1] : NULL;
    const char *callee = expansion->each[0].callee;
    if (frame.owner != OWNER_USER || frame.interrupted || frame.after_gap ||
        (inner != NULL && inner->owner == OWNER_USER))
        callee = NULL;
    else if (callee == NULL && inner != NULL)
        callee = inner->symbol;
    for (size_t i = 0; i < expansion->count; i++) {
        struct location location = expansion->each[i];
        location.frame = frame.frame;
        location.after_gap = frame.after_gap && i == 0;
        location.callee = callee;
        append(locations, location);
    }
}
