#include "arch/keeping.h"

void keeping_call(uintptr_t first, uintptr_t second, uintptr_t third, uintptr_t fourth,
                  keeping_work *work)
{
    work(first, second, third, fourth);
}
