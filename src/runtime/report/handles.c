#include "runtime/report/handles.h"

#include "runtime/report/words.h"

#include <string.h>

static const struct handle handles[] = {
    {"fopen fopen64 fdopen tmpfile tmpfile64 fmemopen fopencookie", "fclose", "file", "files"},
    {"popen", "pclose", "file", "files"},
    {"opendir fdopendir", "closedir", "directory", "directories"},
    {"getaddrinfo", .releaser = "freeaddrinfo"},
    {"getifaddrs", .releaser = "freeifaddrs"},
    {"regcomp regexec", .releaser = "regfree"},
    {"glob glob64", .releaser = "globfree"},
    {"wordexp", .releaser = "wordfree"},
    {"iconv_open", .releaser = "iconv_close"},
    {"newlocale duplocale", .releaser = "freelocale"},
    {"tsearch", .releaser = "tdelete or tdestroy"},
    {"_Znwm", .releaser = "delete"},
    {"_Znam", .releaser = "delete[]"},
};

static const char for_free[] =
    "strdup strndup wcsdup getline getdelim __getdelim asprintf vasprintf __asprintf_chk "
    "__vasprintf_chk realpath canonicalize_file_name getcwd get_current_dir_name reallocarray "
    "scandir scandir64 backtrace_symbols readline";

static const char *callee_of(const struct trail *trail)
{
    return trail != NULL ? string_of(trail_callee(trail)) : "";
}

const struct handle *handle_of(const struct story *story)
{
    static const struct handle unknown;
    const struct finding *finding = story->finding;
    const char *maker = callee_of(story->alloc);
    for (size_t i = 0; i < COUNT_OF(handles); i++)
        if (words_include(handles[i].makers, maker))
            return &handles[i];
    if (finding->leak.open_file || finding_frees_open_file(finding))
        return &handles[0];
    bool by_library = story->alloc != NULL && story->alloc->places[0].owner == OWNER_SYSTEM &&
                      story->alloc->places[0].frame != lead_of(story->alloc)->frame;
    return by_library && !words_include(for_free, maker) ? &unknown : NULL;
}

const struct handle *handle_opened(const struct story *story)
{
    const struct handle *handle = handle_of(story);
    if (handle == NULL || handle->noun == NULL)
        return NULL;
    const struct finding *finding = story->finding;
    /* One that was given to free was never closed. */
    bool closed = (finding->kind == KIND_USE_AFTER_FREE || finding->kind == KIND_DOUBLE_FREE) &&
                  strstr(callee_of(story->release), "close") != NULL;
    return closed || finding->kind == KIND_LEAK || finding_frees_open_file(finding) ? handle : NULL;
}
