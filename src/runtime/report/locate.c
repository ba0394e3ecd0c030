#include "runtime/report/locate.h"

#include "base/text.h"
#include "runtime/trace/modules.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#define EXPLAINER "/heapguard/explainer"

const char *locate_explainer(void)
{
    static const char *const ways[] = {EXPLAINER, "/../lib" EXPLAINER};
    static char buffer[PATH_MAX];
    struct module self;
    bool found = module_find((uintptr_t)locate_explainer, STACK_NONE, &self);
    const char *slash = found ? strrchr(self.path, '/') : NULL;
    for (size_t i = 0; slash != NULL && i < COUNT_OF(ways); i++) {
        struct text path = TEXT_OVER(buffer);
        text_add_bytes(&path, self.path, (size_t)(slash - self.path));
        text_add(&path, ways[i]);
        if (access(buffer, X_OK) == 0)
            return buffer;
    }
    return HEAPGUARD_LIBDIR EXPLAINER;
}
