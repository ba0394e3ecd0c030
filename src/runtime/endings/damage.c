#include "runtime/endings/damage.h"

#include "base/options.h"
#include "base/thread.h"
#include "runtime/joint/joint.h"
#include "runtime/report/process.h"
#include "runtime/stats/observers.h"

#include <unistd.h>

bool damage_check(const ucontext_t *death)
{
    if (process_id != getpid() || thread_enter())
        return false;
    observers_flush();
    allocator->check(NULL, death);
    thread_leave(false);
    return true;
}

bool damage_check_and_go_on(const ucontext_t *death)
{
    options.keep_going = true;
    return damage_check(death);
}
