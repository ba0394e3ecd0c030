/* A variable of rebuilt code, as found from an address in or beside it. */
#pragma once

#include "protocol/finding.h"

enum life { LIFE_CURRENT, LIFE_OUT_OF_SCOPE, LIFE_RETURNED };

struct variable {
    struct variable_facts facts;
    enum life life;
    /* For a local on a real stack, the frame around it, which may have been abandoned long ago:
     * ask chain_holds. Else empty. */
    struct range frame;
};

INLINE struct range variable_bytes(const struct variable_facts *facts)
{
    return (struct range){facts->address, facts->address + facts->size};
}

/* How unlikely it is that an access was meant for this variable. Running off the end is by far the
 * commoner mistake. */
INLINE size_t variable_remoteness(struct range bytes, uintptr_t address)
{
    if (address < bytes.start)
        return 2 * (bytes.start - address) + 1;
    return address < bytes.end ? 0 : address - bytes.end + 1;
}
