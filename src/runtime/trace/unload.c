/* Forgets what was derived from a library's code, when it goes. */
#include "runtime/trace/trace.h"

#include "runtime/trace/modules.h"
#include "runtime/trace/rules.h"
#include "runtime/trace/store.h"

void trace_notice_free(const void *pointer)
{
    const struct module *module = module_of_link_map(pointer);
    if (module == NULL)
        return;
    lock_acquire(&trace_writer_lock);
    rules_forget(module->range);
    store_retire(module->range);
    module_unwatch(pointer, store_count());
    lock_release(&trace_writer_lock);
}
