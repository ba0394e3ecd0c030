#include "explainer/debug/scope.h"

#include "explainer/debug/entries.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Finds the child that holds the address. Namespaces hold code without saying so. */
static bool descend(Dwarf_Die *parent, uint64_t address, Dwarf_Die *child)
{
    EACH_CHILD (*child, parent) {
        Dwarf_Die inner;
        if (dwarf_haspc(child, address) > 0)
            return true;
        if (dwarf_tag(child) == DW_TAG_namespace && descend(child, address, &inner)) {
            *child = inner;
            return true;
        }
    }
    return false;
}

bool scope_at(struct scope *scope, struct binary *binary, uint64_t address)
{
    *scope = (struct scope){.binary = binary, .address = address, .depth = 1};
    if (binary == NULL || !binary_unit(binary, address, &scope->nest[0]))
        return false;
    while (scope->depth < SCOPE_DEPTH &&
           descend(&scope->nest[scope->depth - 1], address, &scope->nest[scope->depth]))
        scope->depth++;
    Dwarf_Line *row = dwarf_getsrc_die(&scope->nest[0], address);
    if (row != NULL) {
        scope->file = dwarf_linesrc(row, NULL, NULL);
        dwarf_lineno(row, &scope->line);
        dwarf_linecol(row, &scope->column);
    }
    return true;
}

Dwarf_Die *scope_function(struct scope *scope)
{
    for (size_t i = scope->depth; i-- > 0;) {
        int tag = dwarf_tag(&scope->nest[i]);
        if (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine)
            return &scope->nest[i];
    }
    return NULL;
}

const char *scope_file(struct scope *scope, Dwarf_Word number)
{
    Dwarf_Files *files = NULL;
    dwarf_getsrcfiles(&scope->nest[0], &files, NULL);
    return dwarf_filesrc(files, number, NULL, NULL);
}

bool scope_leave_inlined(struct scope *scope)
{
    Dwarf_Die *call = scope_function(scope);
    if (call == NULL || dwarf_tag(call) != DW_TAG_inlined_subroutine)
        return false;
    scope->file = scope_file(scope, entry_number(call, DW_AT_call_file));
    scope->line = (int)entry_number(call, DW_AT_call_line);
    scope->column = (int)entry_number(call, DW_AT_call_column);
    scope->depth = (size_t)(call - scope->nest);
    return true;
}

/* gcc records its flags. clang describes a function's calls only when it optimises. */
bool scope_is_optimised(struct scope *scope)
{
    Dwarf_Attribute attribute;
    const char *producer =
        dwarf_formstring(dwarf_attr(&scope->nest[0], DW_AT_producer, &attribute));
    if (producer == NULL || !starts_with(producer, "GNU"))
        return scope->depth > 1 && (dwarf_hasattr(&scope->nest[1], DW_AT_call_all_calls) ||
                                    dwarf_hasattr(&scope->nest[1], DW_AT_GNU_all_call_sites));
    char level = '0';
    for (const char *flag = producer; (flag = strstr(flag, " -O")) != NULL; flag++)
        level = flag[strlen(" -O")];
    return level != '0' && level != 'g';
}

const char *scope_path(struct scope *scope)
{
    Dwarf_Attribute attribute;
    const char *folder = dwarf_formstring(dwarf_attr(&scope->nest[0], DW_AT_comp_dir, &attribute));
    bool joined = scope->file[0] != '/' && folder != NULL;
    const char *path = joined ? string_format("%s/%s", folder, scope->file) : scope->file;
    char plain[PATH_MAX];
    bool winds = strstr(path, "./") != NULL && realpath(path, plain) != NULL;
    return or_empty(string_keep(winds ? plain : path));
}

/* A local that is declared further down does not hide anything yet. */
static bool find_child(Dwarf_Die *parent, const char *name, const int tags[2], int line,
                       Dwarf_Die *found)
{
    bool any = false;
    Dwarf_Die child;
    EACH_CHILD (child, parent) {
        int tag = dwarf_tag(&child);
        const char *own = tag == tags[0] || tag == tags[1] ? dwarf_diename(&child) : NULL;
        int declared = 0;
        if (own == NULL || strcmp(own, name) != 0 ||
            (line != 0 && dwarf_decl_line(&child, &declared) == 0 && declared > line))
            continue;
        *found = child;
        any = true;
        if (!dwarf_hasattr(&child, DW_AT_declaration))
            break;
    }
    return any;
}

bool scope_find_local(struct scope *scope, const char *name, int tag, int other_tag,
                      Dwarf_Die *found)
{
    const int tags[] = {tag, other_tag};
    const Dwarf_Die *function = scope_function(scope);
    for (size_t i = scope->depth; function != NULL && &scope->nest[--i] >= function;) {
        /* What was optimised out of an inlined copy is still declared in the original. */
        Dwarf_Attribute attribute;
        Dwarf_Die origin;
        if (find_child(&scope->nest[i], name, tags, scope->line, found) ||
            (dwarf_formref_die(dwarf_attr(&scope->nest[i], DW_AT_abstract_origin, &attribute),
                               &origin) != NULL &&
             find_child(&origin, name, tags, scope->line, found)))
            return true;
    }
    return false;
}

bool scope_find(struct scope *scope, const char *name, int tag, int other_tag, Dwarf_Die *found)
{
    return scope_find_local(scope, name, tag, other_tag, found) ||
           find_child(&scope->nest[0], name, (int[]){tag, other_tag}, 0, found);
}

bool scope_is_cxx(struct scope *scope)
{
    int language = dwarf_srclang(&scope->nest[0]);
    return language == DW_LANG_C_plus_plus || language == DW_LANG_C_plus_plus_11 ||
           language == DW_LANG_C_plus_plus_14;
}
