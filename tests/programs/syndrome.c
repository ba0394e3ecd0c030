/* qemu gives a signal no syndrome, so this makes up the contexts that Linux would give. */
#include "arch/arch.h"

#include <stdio.h>

static const uint32_t load = 0xF9400020; /* ldr x0, [x1] */

static enum access_type access_with(uint64_t syndrome)
{
    static ucontext_t context;
    struct records {
        struct fpsimd_context vectors;
        struct esr_context syndrome;
    } *records = (void *)context.uc_mcontext.__reserved;
    records->vectors.head = (struct _aarch64_ctx){FPSIMD_MAGIC, sizeof records->vectors};
    records->syndrome = (struct esr_context){{ESR_MAGIC, sizeof records->syndrome}, syndrome};
    context.uc_mcontext.pc = (uintptr_t)&load;
    return arch_fault_access(&context);
}

int main(void)
{
    /* The instruction reads, so only the syndrome can say that it wrote. */
    printf("%d %d\n", access_with(0x92000046) == ACCESS_WRITE,
           access_with(0x92000006) == ACCESS_READ);
}
