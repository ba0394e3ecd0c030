/* Start-up, which the first allocation triggers if it comes before our constructor. */
#pragma once

#include "arch/arch.h"
#include "runtime/report/process.h"

#include <stdatomic.h>

extern HIDDEN atomic_bool runtime_started;

/* The loader's code, which calls malloc and free like anyone else. */
extern HIDDEN struct range loader_code;

/* For a call from `pc`. Does not start while libc is not ready. Set this_thread.busy. */
void runtime_start(uintptr_t pc);

/* The same, from outside malloc, for a function that a constructor may call before ours. */
void runtime_start_if_idle(void);
