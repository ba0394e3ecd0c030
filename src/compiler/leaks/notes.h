/* Builds the calls of protocol/holders.h, behind the test of whether any block is tracked.
 *
 * A pointer that one of them left in a register or on the stack could hide a leak. So the calls
 * change no register, and what has to be kept for later is kept negated. */
#pragma once

#include "compiler/emit/emit.h"
#include "protocol/holders.h"

class notes
{
  public:
    explicit notes(location_t where) : place(where), body(where)
    {
    }

    /* `holder` is the operand that loses its pointer, and `callee` the function that is called. */
    tree site(loss_cause cause, tree holder, const char *callee = "");
    void ask(const char *name, operands arguments);
    /* The first arguments are the variable's address and size. */
    void ask_about(const char *name, tree variable, tree site = NULL_TREE);
    /* `variable` is one whose address is never taken. Those that never get a value cost nothing. */
    void assign(tree variable, tree value, tree site);
    void end(tree variable, loss_cause cause);

    void put_before(gimple *statement);
    void put_after(gimple *statement);

    /* Forgets the variables of the last function. */
    static void start_function();

  private:
    location_t place;
    code body;
    bool is_empty = true;
};

/* Computes the negation just before a statement. */
tree disguise_before(gimple *statement, tree pointer);

inline tree undisguised(tree value)
{
    return build1(NEGATE_EXPR, size_type_node, value);
}
