#include "compiler/leaks/overwrites.h"

#include "compiler/leaks/notes.h"
#include "compiler/leaks/scopes.h"
#include "compiler/leaks/spelling.h"
#include "protocol/libc.h"

bool is_holding_memory(tree operand)
{
    if (TREE_CODE(operand) == SSA_NAME || !contains_pointers(TREE_TYPE(operand)) ||
        int_size_in_bytes(TREE_TYPE(operand)) <= 0 ||
        (TREE_CODE(operand) == COMPONENT_REF && DECL_VIRTUAL_P(TREE_OPERAND(operand, 1))))
        return false;
    tree base = get_base_address(operand);
    if (base == NULL_TREE || !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(base))) ||
        (VAR_P(base) && DECL_HARD_REGISTER(base)))
        return false;
    return TREE_CODE(base) == MEM_REF ||
           (VAR_P(base) && (is_global_var(base) || TREE_ADDRESSABLE(TREE_TYPE(base)))) ||
           (DECL_P(base) && scopes_mark_end_of(base));
}

void note_bytes(gimple *statement, tree address, tree size, tree holder, const char *callee)
{
    notes before(gimple_location(statement)), after(gimple_location(statement));
    before.ask("__heapguard_vacate",
               {address, size, before.site(LOSS_OVERWRITTEN, holder, callee)});
    before.put_before(statement);
    if (!is_gimple_min_invariant(address))
        address = undisguised(disguise_before(statement, address));
    after.ask("__heapguard_occupy", {address, size});
    after.put_after(statement);
}

void note_value(gimple *statement, const char *name, tree value)
{
    notes note(gimple_location(statement));
    if (TREE_CODE(value) == SSA_NAME)
        note.ask(name, {value});
    note.put_before(statement);
}

tree object_at(tree argument)
{
    argument = behind_temporaries(argument);
    return TREE_CODE(argument) == ADDR_EXPR ? TREE_OPERAND(argument, 0) : NULL_TREE;
}

static void note_fill(gcall *call, const char *name)
{
    tree target = gimple_call_arg(call, 0), object = object_at(target);
    tree source = behind_temporaries(target);
    tree type = object != NULL_TREE ? TREE_TYPE(object) : TREE_TYPE(TREE_TYPE(source));
    if (type == NULL_TREE || !(VOID_TYPE_P(type) || contains_pointers(type)) ||
        (object != NULL_TREE && !is_holding_memory(object)))
        return;
    tree size = gimple_call_arg(call, strstr(name, "bzero") != nullptr ? 1 : 2);
    note_bytes(call, target, size, object, name);
}

/* As `&line` is for getline. */
static void note_output(gcall *call, tree argument, const char *name)
{
    tree object = object_at(argument);
    if (object != NULL_TREE && DECL_P(get_base_address(object)) && is_holding_memory(object))
        note_bytes(call, build_fold_addr_expr(unshare_expr(object)), TYPE_SIZE_UNIT(ptr_type_node),
                   object, name);
}

void note_library_call(gcall *call, const char *name)
{
    if (is_listed(name, " bzero explicit_bzero memcpy memmove mempcpy memset ")) {
        if (gimple_call_num_args(call) >= (strstr(name, "bzero") != nullptr ? 2U : 3U))
            note_fill(call, name);
        return;
    }
    const char *handing = strcmp(name, "pthread_create") == 0 ? "__heapguard_give_to_thread"
                          : strcmp(name, "pthread_exit") == 0 ? "__heapguard_return"
                          : libc_find(name) == nullptr || libc_has_trait(name, LIBC_KEEPS)
                              ? "__heapguard_escape"
                              : nullptr;
    tree types = TYPE_ARG_TYPES(gimple_call_fntype(call));
    for (unsigned i = 0; types != NULL_TREE && i < gimple_call_num_args(call);
         i++, types = TREE_CHAIN(types)) {
        tree target = POINTER_TYPE_P(TREE_VALUE(types)) ? TREE_TYPE(TREE_VALUE(types)) : NULL_TREE;
        if (target != NULL_TREE && is_data_pointer(target) && !TYPE_READONLY(target))
            note_output(call, gimple_call_arg(call, i), name);
        else if (target != NULL_TREE && VOID_TYPE_P(target) && handing != nullptr)
            note_value(call, handing, gimple_call_arg(call, i));
    }
}

bool is_in_library(tree callee)
{
    return callee != NULL_TREE && DECL_EXTERNAL(callee) && DECL_INITIAL(callee) == NULL_TREE &&
           (DECL_IN_SYSTEM_HEADER(callee) || DECL_IS_UNDECLARED_BUILTIN(callee));
}
