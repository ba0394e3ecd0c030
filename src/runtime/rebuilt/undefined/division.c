#include "protocol/rebuilt.h"

#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Raises the signal that other processors would. Their instruction faults again once the handler
 * has reported it and returned, and that ends the process. */
void __heapguard_divide_by_zero(void)
{
    siginfo_t fault = {.si_signo = SIGFPE, .si_code = FPE_INTDIV};
    fault.si_addr = __builtin_return_address(0);
    for (int times = 0; times < 2; times++)
        syscall(SYS_rt_tgsigqueueinfo, getpid(), gettid(), SIGFPE, &fault);
}
