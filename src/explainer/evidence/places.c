#include "explainer/evidence/places.h"

#include "explainer/program/memory.h"
#include "explainer/support/allocate.h"
#include "explainer/support/demangle.h"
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
    /* clang calls a function's static variable "main.table". */
    size_t length = strcspn(name, ".@");
    if (name[length] == '.' && isalpha((unsigned char)name[length + 1]))
        name += length + 1;
    name_by_symbol(&place, name);
    return place;
}

bool place_scope(const struct place *place, struct scope *scope)
{
    if (!scope_at(scope, place->binary, address_of(place)))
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

/* For a frame of the user's that is about to be added. */
static const char *callee_of(const struct places *places, const struct place *frame)
{
    const struct place *inner = places->count > 0 ? &places->each[places->count - 1] : NULL;
    if (frame->interrupted || frame->after_gap || (inner != NULL && inner->owner == OWNER_USER))
        return NULL;
    const char *name = frame->binary != NULL ? binary_callee(frame->binary, frame->offset) : NULL;
    return name != NULL ? string_keep(name) : inner != NULL ? inner->symbol : NULL;
}

static void append(struct places *places, struct place place)
{
    places->each = granted(reallocarray(places->each, places->count + 1, sizeof place));
    places->each[places->count++] = place;
}

void places_add(struct places *places, struct place frame)
{
    struct scope scope;
    if (frame.owner == OWNER_USER)
        frame.callee = callee_of(places, &frame);
    if (frame.owner != OWNER_USER || !place_scope(&frame, &scope)) {
        name_by_symbol(&frame, symbol_of(&frame));
        if (is_system_function(or_empty(frame.function)))
            frame.owner = OWNER_SYSTEM;
        append(places, frame);
        return;
    }
    do {
        append(places, place_in(frame, &scope));
        frame.after_gap = false;
        frame.inlined++;
    } while (scope_leave_inlined(&scope));
}
