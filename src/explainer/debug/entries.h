/* Shorthands for the entries of debug information. */
#pragma once

#include "base/compiler.h"

#include <elfutils/libdw.h>

#define EACH_CHILD(child, parent)                                                                  \
    for (int end = dwarf_child(parent, &(child)); end == 0;                                        \
         end = dwarf_siblingof(&(child), &(child)))

/* 0 if the entry has no such attribute. */
INLINE Dwarf_Word entry_number(Dwarf_Die *entry, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;
    dwarf_formudata(dwarf_attr_integrate(entry, name, &attribute), &number);
    return number;
}
