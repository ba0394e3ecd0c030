#include "explainer/support/demangle.h"

#include "explainer/support/strings.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { ARGUMENTS_SHOWN = 12 };

typedef char *demangler(const char *symbol, char *buffer, size_t *length, int *status);

/* Loaded only when it is needed, as most programs are in C. */
static demangler *find_demangler(void)
{
    static void *library;
    if (library == NULL)
        library = dlopen("libstdc++.so.6", RTLD_LAZY);
    return library != NULL ? (demangler *)dlsym(library, "__cxa_demangle") : NULL;
}

/* Of the bracket that opens at `open`, and all inside it. */
static size_t bracket_length(const char *open)
{
    size_t length = 0;
    for (size_t depth = 0; open[length] != '\0' && (length == 0 || depth > 0); length++) {
        depth += strchr("<([{", open[length]) != NULL;
        depth -= strchr(">)]}", open[length]) != NULL;
    }
    return length;
}

/* An operator's name may be made of brackets, or have a space in it. */
static size_t operator_length(const char *at)
{
    size_t length = strlen("operator");
    if (strncmp(at, "operator", length) != 0)
        return 0;
    if (strncmp(at + length, "()", 2) == 0)
        return length + 2;
    return length + (at[length] == ' ' ? strcspn(at + length, "(") : strspn(at + length, "<>=-[]"));
}

static const char *shortened(const char *full)
{
    static const char *const noise[] = {
        "(anonymous namespace)::", "__cxx11::", "__1::", "[abi:cxx11]"};
    const char *name = "";
    for (const char *at = full; *at != '\0';) {
        size_t length = max_size(operator_length(at), 1);
        const char *shown = string_format("%.*s", (int)length, at);
        if (strchr("<({", *at) != NULL) {
            length = bracket_length(at);
            if (*at == '(' && !starts_with(at, noise[0]) && strstr(at + length, "::") == NULL)
                break;
            shown = *at == '('   ? ""
                    : *at == '{' ? "{lambda}"
                    : length > ARGUMENTS_SHOWN + strlen("<>")
                        ? "<...>"
                        : string_format("%.*s", (int)length, at);
        }
        for (size_t i = 0; i < COUNT_OF(noise); i++)
            if (starts_with(at, noise[i])) {
                length = strlen(noise[i]);
                shown = "";
            }
        /* What comes before a space is the type of the result, or a word such as const. */
        bool restarts = *at == ' ' && at[1] != '<';
        name = restarts ? "" : string_format("%s%s", name, *at == ' ' ? "" : shown);
        at += length;
    }
    return name;
}

const char *demangled(const char *symbol)
{
    demangler *demangle = starts_with(or_empty(symbol), "_Z") ? find_demangler() : NULL;
    int status = 0;
    char *full = demangle != NULL ? demangle(symbol, NULL, NULL, &status) : NULL;
    const char *name = string_keep(full != NULL ? shortened(full) : symbol);
    free(full);
    return name;
}
