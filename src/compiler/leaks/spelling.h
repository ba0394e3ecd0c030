/* An operand as the source would have it, as in "node->next" or "rows[i]". */
#pragma once

#include "compiler/gcc.h"

struct spelling {
    char text[96] = "";

    /* It stays empty if some part has no name, or the whole is too long. */
    explicit spelling(tree operand);

  private:
    bool add(const char *part);
    bool add_value(tree value);
    bool add_element(tree array, tree index);
    bool add_target(tree reference, const char *member);
    bool add_operand(tree operand);
};

/* What a temporary was copied or converted from, and so on. */
tree behind_temporaries(tree value);
