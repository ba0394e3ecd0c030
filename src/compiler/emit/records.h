/* Lays the structs of protocol/rebuilt.h into the program, as constants. Each gives an address. */
#pragma once

#include "compiler/gcc.h"
#include "protocol/holders.h"
#include "protocol/rebuilt.h"

struct record : auto_vec<char, 128> {
    void add(const void *start, size_t size)
    {
        safe_grow(length() + size);
        memcpy(end() - size, start, size);
    }

    void add_text(const char *text, size_t size)
    {
        add(text, size);
        safe_push('\0');
    }

    tree finish();
};

tree record_of_name(const char *name);
tree record_of_holder(holder_site site, const char *name, const char *callee);
tree record_of_index(rebuilt_index site, const char *name);

/* `name` ends at its first dot, after which gcc numbers its copies. */
tree record_of_local(const char *name, location_t declared, uint32_t size, bool outermost);
tree record_of_global(tree variable, uint32_t size);

/* NULL_TREE if the type has no size, or too great a one. */
tree record_of_layout(tree type);
