/* Gives red zones to the lasting variables that gcc's own pass leaves without. */
#include "compiler/emit/emit.h"
#include "compiler/emit/records.h"
#include "compiler/steps.h"

enum { RED_ZONE = 32, ARGUMENT_SLOTS = 256 };

/* The linker merges weak definitions too, and those get red zones. */
static void make_weak(tree variable)
{
    DECL_COMMON(variable) = false;
    DECL_WEAK(variable) = true;
}

/* Gives the call that tells the library of it. */
static tree add_red_zone(tree variable)
{
    HOST_WIDE_INT size = tree_to_shwi(DECL_SIZE_UNIT(variable));
    HOST_WIDE_INT padded = ROUND_UP(size, RED_ZONE) + RED_ZONE;
    DECL_SIZE_UNIT(variable) = size_int(padded);
    DECL_SIZE(variable) = bitsize_int(padded * BITS_PER_UNIT);
    SET_DECL_ALIGN(variable, MAX(DECL_ALIGN(variable), RED_ZONE * BITS_PER_UNIT));
    TREE_ADDRESSABLE(variable) = true;
    tree address = fold_convert(ptr_type_node, build_fold_addr_expr(variable));
    tree record = record_of_global(variable, size), bytes = size_constant(padded);
    tree callee = library_function("__heapguard_thread_local", void_type_node,
                                   {address, bytes, record}, effect::unknown);
    return build_call_expr(callee, 3, address, bytes, fold_convert(ptr_type_node, record));
}

static bool is_this_files_alone(tree variable)
{
    return !DECL_EXTERNAL(variable) && !DECL_ARTIFICIAL(variable) && !DECL_WEAK(variable) &&
           !DECL_COMDAT(variable) && DECL_SECTION_NAME(variable) == nullptr &&
           lookup_attribute("alias", DECL_ATTRIBUTES(variable)) == NULL_TREE &&
           lookup_attribute("common", DECL_ATTRIBUTES(variable)) == NULL_TREE;
}

/* Only in an executable does a thread-local variable lie at the same distance from each thread's
 * own pointer. */
void globals_guard()
{
    auto_vec<tree> arrays;
    varpool_node *node;
    FOR_EACH_DEFINED_VARIABLE(node)
    if (AGGREGATE_TYPE_P(TREE_TYPE(node->decl)) && is_this_files_alone(node->decl) &&
        tree_fits_shwi_p(DECL_SIZE_UNIT(node->decl)))
        arrays.safe_push(node->decl);
    tree calls = NULL_TREE;
    for (tree variable : arrays) {
        if (DECL_THREAD_LOCAL_P(variable) && !flag_shlib && !DECL_COMMON(variable))
            append_to_statement_list(add_red_zone(variable), &calls);
        else if (!DECL_THREAD_LOCAL_P(variable) && DECL_COMMON(variable) && TREE_PUBLIC(variable))
            make_weak(variable);
    }
    if (calls != NULL_TREE)
        cgraph_build_static_cdtor('I', calls, 2);
}

/* It is the program's own memory, so that what is stored in argv is not taken for lost. */
static tree room_for_arguments()
{
    tree type = build_array_type_nelts(ptr_type_node, ARGUMENT_SLOTS);
    tree room = build_decl(UNKNOWN_LOCATION, VAR_DECL, get_identifier("__heapguard_argv"), type);
    TREE_STATIC(room) = TREE_ADDRESSABLE(room) = true;
    DECL_ARTIFICIAL(room) = DECL_IGNORED_P(room) = true;
    /* What has a section of its own gets no red zones. */
    set_decl_section_name(room, ".bss.heapguard");
    varpool_node::finalize_decl(room);
    return room;
}

/* The environment follows argv at once, so main gets a copy that has room for a red zone. */
void globals_guard_arguments()
{
    tree function = current_function_decl, count = DECL_ARGUMENTS(function);
    tree argv = count != NULL_TREE ? DECL_CHAIN(count) : NULL_TREE;
    if (!TREE_PUBLIC(function) || !id_equal(DECL_ASSEMBLER_NAME(function), "main") ||
        argv == NULL_TREE || !TREE_USED(argv) || !POINTER_TYPE_P(TREE_TYPE(argv)))
        return;
    tree room = room_for_arguments();
    code start(UNKNOWN_LOCATION);
    tree copy = start.result_of("__heapguard_arguments",
                                {start.value(ptr_type_node, argv), build_fold_addr_expr(room),
                                 size_constant(ARGUMENT_SLOTS)});
    start.add(gimple_build_assign(argv, copy));
    start.put_on(single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun)));
}
