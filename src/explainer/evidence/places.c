#include "explainer/evidence/places.h"

#include "explainer/program/memory.h"
#include "explainer/support/allocate.h"
#include "explainer/support/demangle.h"
#include "explainer/support/memo.h"
#include "explainer/support/strings.h"

#include <ctype.h>
#include <dwarf.h>
#include <stdlib.h>
#include <string.h>

struct place place_of(struct spot spot, bool interrupted)
{
    return (struct place){
        .offset = spot.address - spot.bias,
        .bias = spot.bias,
        .module = spot.module,
        .binary = binary_open(&spot),
        .owner = spot.owner,
        .interrupted = interrupted,
    };
}

/* A return address may already belong to the next line. */
static uint64_t address_of(const struct place *place)
{
    return place->offset - !place->interrupted;
}

static const char *symbol_of(const struct place *place)
{
    return place->binary != NULL ? binary_symbol(place->binary, address_of(place)) : NULL;
}

/* Without what compilers and linkers add, as in "copy.part.0" or "stdout@GLIBC_2.2.5". */
static void name_by_symbol(struct place *place, const char *symbol)
{
    place->symbol = string_keep_bytes(symbol, strcspn(or_empty(symbol), ".@"));
    place->function = place->title = demangled(place->symbol);
}

struct place place_of_datum(uintptr_t address)
{
    struct place place = place_of(memory_spot(address), true);
    const char *name = or_empty(symbol_of(&place));
    /* clang calls a function's static variable "main.table", and a literal ".str". */
    size_t length = strcspn(name, ".@");
    if (length > 0 && name[length] == '.' && isalpha((unsigned char)name[length + 1]))
        name += length + 1;
    name_by_symbol(&place, name);
    return place;
}

bool place_scope(const struct place *place, struct scope *scope)
{
    static struct memo memo;
    bool is_new = false;
    struct memo_key key = {{(uintptr_t)place->binary, address_of(place)}};
    struct scope *known = memo_find(&memo, key, sizeof *known, &is_new);
    if (is_new && !scope_at(known, place->binary, address_of(place)))
        known->depth = 0;
    *scope = *known;
    if (scope->depth == 0)
        return false;
    for (size_t i = 0; i < place->inlined; i++)
        scope_leave_inlined(scope);
    return true;
}

static bool is_system_header(const char *path)
{
    static const char *const folders[] = {"/usr/include/", "/usr/lib/", "/usr/local/include/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (strncmp(path, folders[i], strlen(folders[i])) == 0)
            return true;
    return strstr(path, "/include/c++/") != NULL;
}

/* What the compiler put into the user's executable, where there is no line to tell by. */
static bool is_system_function(const char *name)
{
    return strcmp(name, "_start") == 0 || strncmp(name, "std::", strlen("std::")) == 0 ||
           strncmp(name, "__gnu_cxx::", strlen("__gnu_cxx::")) == 0;
}

static void name_by_entry(struct place *place, Dwarf_Die *function)
{
    Dwarf_Attribute attribute;
    const char *linked =
        dwarf_formstring(dwarf_attr_integrate(function, DW_AT_linkage_name, &attribute));
    place->title = place->function = place->symbol = string_keep(dwarf_diename(function));
    if (linked != NULL && demangled(linked) != string_keep(linked))
        place->title = demangled(linked);
}

static struct place place_in(struct place place, struct scope *scope)
{
    Dwarf_Die *function = scope_function(scope);
    if (function != NULL)
        name_by_entry(&place, function);
    else
        name_by_symbol(&place, symbol_of(&place));
    place.file = scope->file != NULL && scope->line > 0 ? scope_path(scope) : NULL;
    place.line = place.file != NULL ? (uint32_t)scope->line : 0;
    if (place.file != NULL && is_system_header(place.file))
        place.owner = OWNER_SYSTEM;
    return place;
}

static void append(struct places *places, struct place place)
{
    places->each = granted(reallocarray(places->each, places->count + 1, sizeof place));
    places->each[places->count++] = place;
}

/* `callee` is set for any call that names a library's function. */
static struct places expansion_of(struct place frame)
{
    struct places places = {0};
    struct scope scope;
    if (frame.owner == OWNER_USER && frame.binary != NULL && !frame.interrupted)
        frame.callee = string_keep(binary_callee(frame.binary, frame.offset));
    if (frame.owner != OWNER_USER || !place_scope(&frame, &scope)) {
        name_by_symbol(&frame, symbol_of(&frame));
        if (is_system_function(or_empty(frame.function)))
            frame.owner = OWNER_SYSTEM;
        append(&places, frame);
        return places;
    }
    do {
        append(&places, place_in(frame, &scope));
        frame.inlined++;
    } while (scope_leave_inlined(&scope));
    return places;
}

void places_add(struct places *places, struct place frame)
{
    static struct memo memo;
    bool is_new = false;
    struct memo_key key = {{(uintptr_t)frame.module, frame.bias, frame.offset, frame.interrupted}};
    struct places *expansion = memo_find(&memo, key, sizeof *expansion, &is_new);
    if (is_new)
        *expansion = expansion_of(frame);

    const struct place *inner = places->count > 0 ? &places->each[places->count - 1] : NULL;
    const char *callee = expansion->each[0].callee;
    if (frame.owner != OWNER_USER || frame.interrupted || frame.after_gap ||
        (inner != NULL && inner->owner == OWNER_USER))
        callee = NULL;
    else if (callee == NULL && inner != NULL)
        callee = inner->symbol;
    for (size_t i = 0; i < expansion->count; i++) {
        struct place place = expansion->each[i];
        place.frame = frame.frame;
        place.after_gap = frame.after_gap && i == 0;
        place.callee = callee;
        append(places, place);
    }
}
