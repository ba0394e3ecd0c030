/* Lays out UTF-8 by its characters, where printf would count bytes. */
#pragma once

#include "base/compiler.h"

INLINE bool starts_a_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

INLINE int columns_of(const char *text)
{
    int columns = 0;
    for (; *text != '\0'; text++)
        columns += starts_a_character(*text);
    return columns;
}

/* The width to give %*s, so that `text` is padded to `columns`. */
INLINE int columns_as_width(int columns, const char *text)
{
    return columns + (int)__builtin_strlen(text) - columns_of(text);
}
