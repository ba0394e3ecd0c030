/* The store of stacks stays bounded. */
#include "runtime/trace/trimming.h"

#include "base/options.h"
#include "runtime/trace/store.h"
#include "tests/support/test.h"

#include <string.h>

enum { SITE_FRAMES = 4, CALLS = 150000 };

/* Every frame outside the site is new. Returns how many are kept. */
static size_t store_call(uintptr_t site)
{
    static uintptr_t last_pc = 1 << 20;
    uintptr_t pcs[FRAMES_DEFAULT];
    for (size_t i = 0; i < FRAMES_DEFAULT; i++)
        pcs[i] = i < SITE_FRAMES ? site + i : ++last_pc;
    struct stack stack = trace_stack(trimming_store(pcs, FRAMES_DEFAULT));
    if (stack.count < SITE_FRAMES || memcmp(stack.pcs, pcs, stack.count * sizeof *pcs) != 0)
        ck_abort_msg("the innermost frames are lost");
    return stack.count;
}

TEST(the_store_stops_growing_and_a_new_site_still_gets_a_whole_stack)
{
    for (size_t i = 0; i < CALLS; i++)
        store_call(100);
    ck_assert_uint_lt(store_count(), CALLS / 3);
    ck_assert_uint_eq(store_call(100), SITE_FRAMES);
    ck_assert_uint_eq(store_call(200), FRAMES_DEFAULT);
}
