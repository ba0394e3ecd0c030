#include "guards/fence.h"

#include "base/pages.h"

/* Linux 6.13 and later; older headers lack the names. */
enum { GUARD_INSTALL = 102, GUARD_REMOVE = 103 };

enum method { UNTRIED, BY_ADVICE, BY_PROTECTION };
static _Atomic enum method method;

/* Emulators accept the advice and ignore it, so the first fence has to prove itself. */
static bool shut_first(struct range pages)
{
    bool works = pages_advise(pages, GUARD_INSTALL) && !pages_readable(pages.start);
    enum method expected = UNTRIED;
    atomic_compare_exchange_strong(&method, &expected, works ? BY_ADVICE : BY_PROTECTION);
    return works;
}

bool fence_shut(struct range pages)
{
    if (method == UNTRIED && shut_first(pages))
        return true;
    return method == BY_ADVICE ? pages_advise(pages, GUARD_INSTALL) : pages_forbid(pages);
}

bool fence_open(struct range pages)
{
    return method == BY_ADVICE ? pages_advise(pages, GUARD_REMOVE) : pages_allow(pages);
}

bool fence_costs_mappings(void)
{
    return method == BY_PROTECTION;
}
