/* Checks the uses of values that have companions, and carries their unset bits into memory. */
#pragma once

#include "compiler/unset/companions.h"
#include "compiler/unset/results.h"
#include "compiler/unset/uses.h"

class value_checks
{
  public:
    /* Chooses the checks of the current function, and changes nothing yet. */
    explicit value_checks(companions &found);

    void add_all();

    auto_vec<function_end> ends;

  private:
    struct check {
        gimple *reader;
        tree value;
        companion unset;
        use purpose = use::stored;
        unsigned accused = 0; /* a set of sources */
    };

    companions &values;
    auto_vec<check> checks, stores;
    hash_map<tree, check> first_uses;
    hash_map<tree, tree> holders;

    void consider(gimple *reader, tree value);
    tree holder_of(tree value);
    void add_check(const check &one);
    void add_store(const check &one);
};
