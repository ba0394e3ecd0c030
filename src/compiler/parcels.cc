/* A struct that is passed or returned goes through registers and temporaries, which have no marks.
 * So the library is told where it leaves memory and where it arrives. Only in unoptimised code: it
 * pins the struct to memory, and the optimiser mostly turns it into scalars, which have their own
 * check. */
#include "compiler/emit.h"
#include "compiler/places.h"
#include "compiler/steps.h"
#include "protocol/rebuilt.h"

/* The library's iterators and the like would cost much time, and are never half set. */
static bool is_parcel(tree object)
{
    tree type = object != NULL_TREE ? TYPE_MAIN_VARIANT(TREE_TYPE(object)) : void_type_node;
    if (TREE_CODE(type) != RECORD_TYPE || TREE_ADDRESSABLE(type) || is_empty_type(type))
        return false;
    HOST_WIDE_INT size = int_size_in_bytes(type);
    return size > 0 && size <= REBUILT_LARGEST_PARCEL &&
           !(TYPE_STUB_DECL(type) && DECL_IN_SYSTEM_HEADER(TYPE_STUB_DECL(type)));
}

static void tell(code &where, const char *function, const place &bytes)
{
    if (bytes)
        where.add(library_call(
            function, {where.value(ptr_type_node, bytes.address), size_constant(bytes.size)}));
}

static void add_send(gimple *statement, tree object)
{
    code send(gimple_location(statement));
    tell(send, "__heapguard_send", place_of(object));
    send.put_before(statement);
}

static void add_receive(edge after, location_t where, tree object)
{
    code receive(where);
    tell(receive, "__heapguard_receive", place_of(object));
    receive.put_on(after);
}

static void add_receive_after(gimple *statement, tree object)
{
    if (!place_of(object))
        return;
    basic_block block = gimple_bb(statement);
    edge after = stmt_ends_bb_p(statement) ? find_fallthru_edge(block->succs)
                                           : split_block(block, statement);
    if (after != nullptr)
        add_receive(after, gimple_location(statement), object);
}

/* The struct that a call returns to, or that an assignment copies to; else NULL_TREE. */
static tree destination_of(gimple *statement)
{
    bool arrives = is_gimple_call(statement) ? !gimple_call_internal_p(statement)
                                             : gimple_assign_load_p(statement);
    return arrives && is_parcel(gimple_get_lhs(statement)) ? gimple_get_lhs(statement) : NULL_TREE;
}

static void follow_parcels(gimple *statement)
{
    tree destination = destination_of(statement);
    if (is_gimple_call(statement)) {
        for (unsigned i = 0; i < gimple_call_num_args(statement); i++)
            if (is_parcel(gimple_call_arg(statement, i)))
                add_send(statement, gimple_call_arg(statement, i));
    } else if (destination != NULL_TREE) {
        /* From memory to memory, the check of the copy sees to it. */
        if (!DECL_P(destination) && place_of(gimple_assign_rhs1(statement)))
            return;
        add_send(statement, gimple_assign_rhs1(statement));
    }
    add_receive_after(statement, destination);
}

/* A scalar that is loaded only to become a member of a local. The check of the copy is not enough
 * if the local had an initialiser, as its last word cannot then be marked as unset. */
static bool fills_local(gimple *statement)
{
    gassign *load = load_behind(statement);
    if (load == nullptr || load == statement)
        return false;
    tree whole = get_base_address(gimple_assign_lhs(statement));
    return auto_var_p(whole) && is_parcel(whole) && place_of(gimple_assign_rhs1(load));
}

void parcels_follow()
{
    if (optimize)
        return;
    for (tree parameter = DECL_ARGUMENTS(current_function_decl); parameter != NULL_TREE;
         parameter = DECL_CHAIN(parameter)) {
        if (!is_parcel(parameter) || !give_red_zones(parameter))
            continue;
        add_receive(single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun)), UNKNOWN_LOCATION, parameter);
    }
    statements all;
    for (gimple *statement : all) {
        if (tree destination = destination_of(statement))
            give_red_zones(destination);
        else if (fills_local(statement))
            give_red_zones(get_base_address(gimple_assign_lhs(statement)));
    }
    for (gimple *statement : all) {
        if (fills_local(statement)) {
            gassign *load = load_behind(statement);
            add_send(load, gimple_assign_rhs1(load));
            add_receive_after(statement, gimple_assign_lhs(statement));
        } else if (!must_come_first(statement)) {
            follow_parcels(statement);
        }
    }
}
