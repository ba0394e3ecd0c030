/* Joins the steps that follow unset values to their places in plugin.cc. */
#include "compiler/steps.h"

void results_notice()
{
    exactness_notice();
    locals_outlast_jumps();
}

void locals_choose_stack()
{
    static bool has_written;
    if (!has_written)
        exactness_write_note();
    has_written = true;
}

void scalars_check()
{
    if (!sanitize_flags_p(SANITIZE_ADDRESS))
        scalars_fill();
}

void results_check()
{
    passing_follow();
}

void parcels_follow()
{
    exactness_mark_calls();
}

void scalars_check_loaded()
{
}
