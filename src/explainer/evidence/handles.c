#include "explainer/evidence/handles.h"

#include "explainer/support/names.h"

#include <string.h>

static const struct handle handles[] = {
    {"fopen fdopen tmpfile fmemopen fopencookie", "fclose", true},
    {"popen", "pclose", true},
    {"opendir fdopendir", "closedir", true},
    {"getaddrinfo", .releaser = "freeaddrinfo"},
    {"getifaddrs", .releaser = "freeifaddrs"},
    {"regcomp regexec", .releaser = "regfree"},
    {"glob glob64", .releaser = "globfree"},
    {"wordexp", .releaser = "wordfree"},
    {"iconv_open", .releaser = "iconv_close"},
    {"newlocale duplocale", .releaser = "freelocale"},
    {"tsearch", .releaser = "tdelete / tdestroy"},
    {"_Znwm", .releaser = "delete"},
    {"_Znam", .releaser = "delete[]"},
};

const struct handle *handle_of(const struct diagnosis *diagnosis)
{
    static const struct handle unknown;
    const struct finding *finding = diagnosis->finding;
    const char *maker = finding->block.family == FAMILY_NEW ? "_Znwm"
                        : finding->block.family == FAMILY_NEW_ARRAY
                            ? "_Znam"
                            : stack_callee(diagnosis->alloc);
    for (size_t i = 0; i < COUNT_OF(handles); i++)
        if (name_is_in(libc_name(maker), handles[i].makers))
            return &handles[i];
    if ((finding->kind == KIND_LEAK && finding->leak.open_file) || finding_frees_open_file(finding))
        return &handles[0];
    bool by_library = diagnosis->alloc != NULL &&
                      diagnosis->alloc->locations[0].owner == OWNER_SYSTEM &&
                      diagnosis->alloc->locations[0].frame != lead_of(diagnosis->alloc)->frame;
    return by_library && !libc_has_trait(maker, LIBC_ALLOCATES) && !name_is_in(maker, "readline")
               ? &unknown
               : NULL;
}

const struct handle *handle_opened(const struct diagnosis *diagnosis)
{
    const struct handle *handle = handle_of(diagnosis);
    if (handle == NULL || !handle->is_opened)
        return NULL;
    const struct finding *finding = diagnosis->finding;
    /* One that was given to free was never closed. */
    bool closed = (finding->kind == KIND_USE_AFTER_FREE || finding->kind == KIND_DOUBLE_FREE) &&
                  strstr(stack_callee(diagnosis->release), "close") != NULL;
    return closed || finding->kind == KIND_LEAK || finding_frees_open_file(finding) ? handle : NULL;
}

bool handle_is_directory(const struct handle *handle)
{
    return strcmp(handle->releaser, "closedir") == 0;
}
