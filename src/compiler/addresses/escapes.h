/* Where the addresses of the current function's locals go. */
#pragma once

#include "compiler/gcc.h"

class escapes
{
  public:
    escapes();

    /* Whether any of them may be kept after the function has returned. */
    bool any_is_kept = false;

    /* Whether only this function's own code, and libc's wrappers, can write to a local. One of
     * variable length is given by the pointer to it. */
    bool is_private(tree local);

  private:
    declaration_set written_elsewhere;
};
