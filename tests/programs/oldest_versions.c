/* Preloaded, it makes dlsym(RTLD_NEXT) give a function's oldest version, as glibc 2.35 does. */
#include <dlfcn.h>
#include <stddef.h>

void *dlsym(void *handle, const char *name)
{
    void *(*real)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    void *oldest = handle == RTLD_NEXT ? dlvsym(handle, name, "GLIBC_2.2.5") : NULL;
    return oldest != NULL ? oldest : real(handle, name);
}
