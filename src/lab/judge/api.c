#include "lab/judge/api.h"

#include "base/translate.h"
#include "lab/judge/toolchain.h"

#include <stdio.h>

/* In this order, since memlib.c has a mem_init, and a course may build malloc on mem_alloc. */
static const struct interface_names interfaces[] = {
    [INTERFACE_MM] = {"mm.h", "mm_init", "mm_malloc", "mm_free", "mm_realloc", "mm_calloc"},
    [INTERFACE_MEM] = {"mem.h", "mem_init", "mem_alloc", "mem_free", "mem_realloc", NULL},
    [INTERFACE_MYMALLOC] = {"mymalloc.h", "initMemory", "mymalloc", "myfree", NULL, NULL},
    [INTERFACE_MALLOC] = {"malloc", NULL, "malloc", "free", "realloc", "calloc"},
};

static const char *const fit_names[] = {"mem_first_fit", "mem_best_fit", "mem_worst_fit"};

static bool has(const char *symbols, const char *function)
{
    return function != NULL && symbols_define(symbols, function);
}

bool api_recognise(struct api *api, const char *symbols)
{
    const struct interface_names *names = interfaces;
    while ((names->init != NULL && !has(symbols, names->init)) || !has(symbols, names->allocate) ||
           !has(symbols, names->free))
        if (++names == interfaces + COUNT_OF(interfaces))
            return false;
    enum interface interface = (enum interface)(names - interfaces);
    bool is_mem = interface == INTERFACE_MEM;
    *api = (struct api){
        .interface = interface,
        .names = names,
        .resizes = has(symbols, names->resize),
        .zeroes = has(symbols, names->allocate_zeroed),
        .shows = is_mem && has(symbols, "mem_show"),
        .measures = is_mem && has(symbols, "mem_get_size"),
        .starts_anew =
            interface == INTERFACE_MYMALLOC ? has(symbols, "freeMemory") : names->init != NULL,
    };
    for (size_t fit = 0; fit < COUNT_OF(fit_names); fit++)
        if (is_mem && has(symbols, "mem_set_fit_handler") && has(symbols, fit_names[fit]))
            api->policies |= 1U << fit;
    return true;
}

void api_print_interfaces(const char *symbols)
{
    for (size_t i = 0; i < COUNT_OF(interfaces); i++) {
        const char *const needed[] = {interfaces[i].init, interfaces[i].allocate,
                                      interfaces[i].free};
        fprintf(stderr, "  %-11s", interfaces[i].title);
        for (size_t each = 0; each < COUNT_OF(needed); each++)
            if (needed[each] != NULL) {
                fprintf(stderr, has(symbols, needed[each]) ? _(" %s (found)") : " %s",
                        needed[each]);
                fputc(each + 1 < COUNT_OF(needed) ? ',' : '\n', stderr);
            }
    }
}

bool api_can(const struct api *api, const struct call *call)
{
    switch (call->kind) {
    case CALL_RESIZE:
        return api->resizes;
    case CALL_ZEROED:
        return api->zeroes;
    case CALL_SHOW:
        return api->shows;
    case CALL_INIT:
        return api->starts_anew;
    case CALL_POLICY:
        return (api->policies >> call->size & 1) != 0;
    default:
        return true;
    }
}
