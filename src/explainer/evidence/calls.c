#include "explainer/evidence/calls.h"

#include "explainer/support/names.h"

#include <string.h>

bool calls_take_only_strings(const char *function)
{
    return libc_has_role(function, LIBC_STRING) && !libc_has_role(function, LIBC_HANDLE) &&
           !libc_has_role(function, LIBC_READS) && !libc_has_role(function, LIBC_WRITES) &&
           !libc_has_role(function, LIBC_SCAN_FORMAT);
}

/* The function that the user's code called, if the fault lies inside it: "" if it has no name,
 * NULL if there is none. Our wrappers bear the names of the functions that they wrap. */
static const char *called_function(const struct diagnosis *diagnosis)
{
    const struct stack *fault = diagnosis->fault;
    if (fault == NULL || diagnosis->finding->context == NULL)
        return diagnosis->finding->call;
    const struct location *called = NULL;
    for (size_t i = 0; i < fault->lead && fault->locations[i].owner != OWNER_USER; i++)
        called = &fault->locations[i];
    if (diagnosis->finding->call != NULL || called == NULL || called->module == NULL)
        return diagnosis->finding->call;
    const char *name = stack_callee(fault);
    /* Rebuilt code's checks are no calls to its author. */
    if (starts_with(name, "__asan_"))
        return NULL;
    /* A wrapper that ended in a jump has left only the frame of a helper, as "check_string". */
    bool is_helper = called->owner == OWNER_HEAPGUARD && called->function == name;
    return is_helper && strchr(name, '_') != NULL && libc_find(name) == NULL ? "" : name;
}

/* Compilers swap one function for another, as puts for printf, and libraries have inner names. */
static const char *as_written(const struct diagnosis *diagnosis, const char *name)
{
    const char *const *callees = diagnosis->statement.callees;
    const char *printer = NULL;
    for (size_t i = 0; i < LINE_CALLEES && callees[i] != NULL; i++) {
        const char *callee = callees[i];
        if (strcmp(callee, name) == 0)
            return name;
        if (libc_has_role(callee, LIBC_PRINT_FORMAT))
            printer = callee;
    }
    if (printer != NULL && (strstr(name, "puts") != NULL || strcmp(name, "fwrite") == 0))
        return printer;
    bool is_mangled = starts_with(name, "_Z");
    /* In C++, the one call that is spelled out need not be the one at fault: operators call too. */
    if (callees[0] != NULL && callees[1] == NULL && !is_mangled && !diagnosis->statement.is_cxx)
        return callees[0];
    const struct stack *fault = diagnosis->fault;
    bool is_indirect =
        diagnosis->statement.is_cxx && fault->lead > 0 && lead_of(fault)[-1].owner == OWNER_SYSTEM;
    return name[0] != '\0' && !is_mangled && !is_indirect ? libc_name(name)
                                                          : _("a library function");
}

/* C++ releases through free. */
static const char *as_released(const struct diagnosis *diagnosis, const char *name)
{
    const char *callee = stack_callee(diagnosis->fault);
    if (starts_with(callee, "_Zdl"))
        return "delete";
    return starts_with(callee, "_Zda") ? "delete[]" : name;
}

const char *calls_at_fault(const struct diagnosis *diagnosis)
{
    const char *name = called_function(diagnosis);
    enum evidence evidence = diagnosis->finding->evidence;
    if (name == NULL)
        return "";
    /* C++'s operator is no callee of the line's, and is reached through a template. */
    if (strcmp(name, ">>") == 0)
        return name;
    if (evidence == EVIDENCE_RELEASE || evidence == EVIDENCE_DAMAGE)
        return diagnosis->finding->call != NULL ? as_released(diagnosis, name) : "";
    return as_written(diagnosis, name);
}

const char *calls_sorter_of(const struct stack *fault)
{
    for (size_t i = fault != NULL ? fault->lead + 1 : 0; fault != NULL && i < fault->count; i++)
        if (fault->locations[i].owner == OWNER_USER)
            return name_is_in(fault->locations[i].callee, "qsort qsort_r bsearch")
                       ? fault->locations[i].callee
                       : NULL;
    return NULL;
}
