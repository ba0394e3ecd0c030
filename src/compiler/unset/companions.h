/* Follows unset bits through the values of the current function that have no place in memory, and
 * so no marks. Each value that may have some gets two companions.
 * Arithmetic is a use, so only copies, conversions and masks pass them on. A value that is set on
 * every path, or used as soon as it is loaded, has none and costs nothing. */
#pragma once

#include "compiler/unset/companion.h"

/* Where a value's unset bits may have come from. */
enum source : unsigned {
    FROM_MEMORY = 1,
    /* C forbids any read of an unset variable whose address is never taken. */
    FROM_VARIABLE = 2,
    /* A part of a struct that the optimiser has made a variable may be copied as memory may. */
    FROM_MEMBER = 4,
    FROM_RESULT = 8,
};

class companions
{
  public:
    /* Finds the values that may be unset. */
    companions();

    /* A set of `source`s; 0 for a value that is surely set. */
    unsigned sources_of(tree value)
    {
        unsigned *found = sources.get(value);
        return found != nullptr ? *found : 0;
    }

    /* Names a value's companions. Nothing computes them until `compute`. */
    companion of(tree value);

    /* Whether a load's companions have been asked for. Computing them checks the load too. */
    bool fetches(gimple *load)
    {
        return is_gimple_assign(load) && named.get(gimple_assign_lhs(load)) != nullptr;
    }

    void compute();

  private:
    hash_map<tree, unsigned> sources;
    hash_map<tree, companion> named;
    auto_vec<tree> spreading, to_compute;

    void add_sources(tree value, unsigned more);
    companion name(tree value);
    companion named_for(tree value);
    void compute_merge(gphi *merge, companion result);
    void compute_assignment(gassign *assignment, companion result);
};
