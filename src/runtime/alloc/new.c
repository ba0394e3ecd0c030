/* C++'s operator new and delete, so that a block remembers which of them made it.
 *
 * They are written in C, under the names that the compiler gives them, so that a C program needs
 * no C++ library. That library is asked only to throw and to catch, and to take over altogether
 * in a program that has replaced some of the operators. */
#include "base/imports.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/alloc/fast_path.h"
#include "runtime/heap/room.h"
#include "runtime/heap/validate.h"
#include "runtime/libc/real.h"
#include "runtime/shadow/shadow.h"
#include "runtime/trace/modules.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <stdlib.h>
#include <string.h>

#define CXX_LIBRARY "libstdc++.so.6"
#define GET_NEW_HANDLER "_ZSt15get_new_handlerv"
#define THROW_BAD_ALLOC "_ZSt17__throw_bad_allocv"

/* Each operator comes in these forms, which add to its name. No form has more than three
 * parameters, and each of those is a word. */
#define NEW_FORMS(FORM, ...)                                                                       \
    FORM(, 0, __VA_ARGS__)                                                                         \
    FORM(RKSt9nothrow_t, NO_THROW, __VA_ARGS__)                                                    \
    FORM(St11align_val_t, ALIGNED, __VA_ARGS__)                                                    \
    FORM(St11align_val_tRKSt9nothrow_t, ALIGNED | NO_THROW, __VA_ARGS__)
#define DELETE_FORMS(FORM, ...)                                                                    \
    NEW_FORMS(FORM, __VA_ARGS__)                                                                   \
    FORM(m, SIZED, __VA_ARGS__) FORM(mSt11align_val_t, SIZED, __VA_ARGS__)
#define OPERATORS(NEW, DELETE)                                                                     \
    NEW_FORMS(NEW, _Znwm, "new", FAMILY_NEW)                                                       \
    NEW_FORMS(NEW, _Znam, "new[]", FAMILY_NEW_ARRAY)                                               \
    DELETE_FORMS(DELETE, _ZdlPv, "delete", FAMILY_NEW)                                             \
    DELETE_FORMS(DELETE, _ZdaPv, "delete[]", FAMILY_NEW_ARRAY)

enum { ALIGNED = 1, NO_THROW = 2, SIZED = 4 };

typedef void *new_function(size_t size, uintptr_t second, uintptr_t third);
typedef void delete_function(void *pointer, uintptr_t second, uintptr_t third);
typedef void new_handler(void);

struct operator_form {
    const char *symbol, *call;
    enum family family;
    unsigned traits;
    const void *linked; /* ours, unless a static link preferred the program's */
    void *_Atomic next; /* the one that ours hides */
};

/* Being referred to, these are exported even by a program that has the library linked into it. */
EXPORT __attribute__((weak)) new_handler *get_new_handler(void) __asm__(GET_NEW_HANDLER);
EXPORT __attribute__((weak)) void throw_bad_alloc(void) __asm__(THROW_BAD_ALLOC);

#define DECLARE(type, suffix, stem)                                                                \
    EXPORT WIPES_STACK __attribute__((weak)) type operator##stem##suffix __asm__(#stem #suffix);
#define DECLARE_NEW(suffix, traits, stem, ...) DECLARE(new_function, suffix, stem)
#define DECLARE_DELETE(suffix, traits, stem, ...) DECLARE(delete_function, suffix, stem)
OPERATORS(DECLARE_NEW, DECLARE_DELETE)

#define INDEX(suffix, traits, stem, ...) FORM##stem##suffix,
enum { OPERATORS(INDEX, INDEX) FORM_COUNT };

#define ROW(suffix, traits, stem, call, family)                                                    \
    {#stem #suffix, call, family, traits, operator##stem##suffix, NULL},
static struct operator_form forms[FORM_COUNT] = {OPERATORS(ROW, ROW)};

static _Atomic enum { NOT_KNOWN_YET, ALL_OURS, SOME_REPLACED } operators;

/* `known` is its address, if the loader had one at start-up. */
static void *in_cxx_library(void *known, const char *symbol)
{
    if (known != NULL)
        return known;
    bool was_busy = thread_enter();
    void *library = dlopen(CXX_LIBRARY, RTLD_LAZY);
    void *found = library != NULL ? dlsym(library, symbol) : NULL;
    thread_leave(was_busy);
    return found;
}

static void *next_of(struct operator_form *form)
{
    void *next = in_cxx_library(form->next, form->symbol);
    form->next = next;
    return next;
}

static bool uses_our_operators(const void *module)
{
    return imports_refer_to(module, "_Zn") || imports_refer_to(module, "_Zdl") ||
           imports_refer_to(module, "_Zda");
}

static bool may_hide_operators(const void *module)
{
    return !uses_our_operators(module) &&
           (imports_refer_to(module, "malloc") || imports_refer_to(module, "free"));
}

/* A module may have private operators, as when the C++ library is linked into it. We then see their
 * malloc and free. They may end in a jump, so the call can even seem to come from elsewhere. */
static bool doubts_mismatch(const struct block_facts *block, enum family releaser, stack_id release)
{
    if (block->family != FAMILY_MALLOC && releaser != FAMILY_MALLOC)
        return false;
    stack_id id = releaser == FAMILY_MALLOC ? release : block->alloc_stack;
    struct stack stack = trace_stack(id);
    struct module caller;
    if (stack.count == 0 || !module_find(stack.pcs[0], id, &caller))
        return true;
    if (strstr(caller.path, LIBC_SO) != NULL)
        return false;
    return may_hide_operators((void *)stack.pcs[0]) || imports_any_own_module(may_hide_operators);
}

static bool is_replaced(const struct operator_form *form)
{
    void *first = dlsym(RTLD_DEFAULT, form->symbol);
    return !range_holds(self_code(), (uintptr_t)form->linked) ||
           (first != NULL && !range_holds(self_code(), (uintptr_t)first)) ||
           imports_own_symbol(form->symbol) != NULL;
}

/* Before main, where dlsym spoils no pending dlerror; or at the first call, if that is sooner. */
__attribute__((constructor(102))) static void look_for_replacements(void)
{
    if (operators != NOT_KNOWN_YET)
        return;
    bool was_busy = thread_enter();
    real_find_all();
    bool replaced = false;
    for (size_t i = 0; i < FORM_COUNT && !replaced; i++)
        replaced = is_replaced(&forms[i]);
    for (size_t i = 0; i < FORM_COUNT && replaced; i++)
        forms[i].next = dlsym(RTLD_NEXT, forms[i].symbol);
    (void)dlerror();
    heap_doubts_mismatch = doubts_mismatch;
    operators = replaced ? SOME_REPLACED : ALL_OURS;
    thread_leave(was_busy);
}

/* The standard has each form call a simpler one, which may be the program's. The library's do. */
static COLD void *stand_in_for(struct operator_form *form)
{
    look_for_replacements();
    return operators == SOME_REPLACED ? next_of(form) : NULL;
}

INLINE enum family family_of(const struct operator_form *form)
{
    return LIKELY(operators == ALL_OURS) ? form->family : FAMILY_MALLOC;
}

INLINE void *try_new(const struct operator_form *form, const struct caller *caller, size_t size,
                     size_t alignment)
{
    bool aligned = form->traits & ALIGNED && alignment > 1;
    return alloc_new(form->call, caller, size, aligned ? (size_t)2 << log2_of(alignment - 1) : 0,
                     family_of(form));
}

/* Runs the program's new_handler until there is memory, or there is none and bad_alloc is due. */
static COLD void *try_again(struct operator_form *form, const struct caller *caller, size_t size,
                            uintptr_t second, uintptr_t third)
{
    new_handler *(*get_handler)(void) = in_cxx_library(get_new_handler, GET_NEW_HANDLER);
    for (new_handler *handler = NULL; get_handler != NULL && (handler = get_handler()) != NULL;) {
        /* The handler may throw. The library's form catches that, around a call of ours. */
        if (form->traits & NO_THROW)
            return next_of(form) != NULL ? ((new_function *)form->next)(size, second, third) : NULL;
        handler();
        void *block = try_new(form, caller, size, second);
        if (block != NULL)
            return block;
    }
    if (form->traits & NO_THROW)
        return NULL;
    void (*throw)(void) = in_cxx_library(throw_bad_alloc, THROW_BAD_ALLOC);
    if (throw != NULL)
        throw();
    abort();
}

static NOINLINE void *make(struct operator_form *form, const struct caller *caller, size_t size,
                           uintptr_t second, uintptr_t third)
{
    new_function *stand_in = LIKELY(operators == ALL_OURS) ? NULL : stand_in_for(form);
    if (stand_in != NULL)
        return stand_in(size, second, third);
    void *block = try_new(form, caller, size, second);
    return LIKELY(block != NULL) ? block : try_again(form, caller, size, second, third);
}

static NOINLINE void unmake(struct operator_form *form, const struct caller *caller, void *pointer,
                            uintptr_t second, uintptr_t third)
{
    delete_function *stand_in = LIKELY(operators == ALL_OURS) ? NULL : stand_in_for(form);
    if (stand_in != NULL) {
        stand_in(pointer, second, third);
        return;
    }
    if (pointer == NULL)
        return;
    /* Programs that were not rebuilt include old ones that keep data behind an object. */
    if (form->traits & SIZED && family_of(form) == FAMILY_NEW && shadow_active() &&
        heap_room((uintptr_t)pointer) > second)
        validate_delete_size((uintptr_t)pointer, second);
    fast_path_free(pointer, caller->pc, caller->sp, caller->fp, form->call, family_of(form));
}

#define DEFINE_NEW(suffix, traits, stem, ...)                                                      \
    void *operator##stem##suffix(size_t size, uintptr_t second, uintptr_t third)                   \
    {                                                                                              \
        return make(&forms[FORM##stem##suffix], &CALLER(), size, second, third);                   \
    }
#define DEFINE_DELETE(suffix, traits, stem, ...)                                                   \
    void operator##stem##suffix(void *pointer, uintptr_t second, uintptr_t third)                  \
    {                                                                                              \
        unmake(&forms[FORM##stem##suffix], &CALLER(), pointer, second, third);                     \
    }
OPERATORS(DEFINE_NEW, DEFINE_DELETE)
