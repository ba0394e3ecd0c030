/* Whether every thread waits, and nothing outside the process can end any of the waits. */
#pragma once

enum standstill {
    STANDSTILL_NO,       /* and it cannot come before some thread begins a wait or ends */
    STANDSTILL_PERHAPS,  /* ask again later */
    STANDSTILL_FOR_EVER, /* it has been so for a while, and the kernel agrees */
};

/* Set this_thread.busy, and hold no lock. */
enum standstill standstill_judge(void);
