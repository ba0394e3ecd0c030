#include "runtime/endings/damage.h"

#include "base/options.h"
#include "base/thread.h"
#include "lab/arena/malloc_arena.h"
#include "runtime/heap/walk.h"
#include "runtime/report/process.h"
#include "runtime/stats/observers.h"

#include <unistd.h>

bool damage_check(const ucontext_t *death)
{
    if (hooks_process != getpid() || thread_enter())
        return false;
    observers_flush();
    if (options.arena != 0)
        malloc_arena_check(NULL);
    walk_everything(NULL, death);
    thread_leave(false);
    return true;
}

bool damage_check_and_go_on(const ucontext_t *death)
{
    options.keep_going = true;
    return damage_check(death);
}
