/* Builds the calls and branches that the checks are made of. */
#pragma once

#include "compiler/gcc.h"

typedef std::initializer_list<tree> operands;

/* Saves a tree from gcc's garbage collector, whose root this list is. */
extern tree kept_trees;
tree keep(tree node);

/* The optimiser may take an inert function to neither read, write nor keep anything, but has to
 * call it. One with no effect it may also move or drop. */
enum class effect { unknown, inert, none };

/* Declares a function of the library. Each argument is a pointer or a size_t. */
tree library_function(const char *name, tree result, operands arguments, effect effects);
gcall *library_call(const char *name, operands arguments, effect effects = effect::unknown);
/* Declares a variable of the library. A flag is one byte. */
tree library_variable(const char *name, tree type = char_type_node, bool is_thread_local = false);
bool is_call_of(const gimple *statement, const char *name);

tree asm_operand(const char *constraint, tree value);

/* Statements that are gathered, all with one place in the source, and then put somewhere. */
class code
{
  public:
    explicit code(location_t where) : place(where)
    {
    }

    void add(gimple *statement);
    /* Computes any expression. */
    tree value(tree type, tree expression);
    tree compute(tree_code operation, tree left, tree right);
    /* Calls a function that gives a value. */
    tree result_of(const char *name, operands arguments, tree type = ptr_type_node);
    /* Calls a function that protocol/rebuilt.h marks as PRESERVES_REGISTERS. */
    void ask(const char *name, operands arguments);
    /* No instruction, but gcc has to know there where the variable is. */
    void mention(tree variable);

    /* Each of these leaves the list empty. */
    void put_before(gimple *statement);
    void
    put_after(gimple *statement); /* on its way out if it does not throw; nowhere without one */
    void put_on(edge way);
    void put_in(basic_block block);
    /* Adds a test. If it holds, control goes to the statement by way of a new, cold block. */
    basic_block branch_before(gimple *statement, tree_code test, tree left, tree right);
    /* The same, if a flag of the library has that value. */
    basic_block branch_if_flag(gimple *statement, const char *name, bool is_set);
    /* The same as branch_before, at the end of such a block. */
    basic_block branch_in(basic_block block, tree_code test, tree left, tree right);

  private:
    location_t place;
    gimple_seq list = nullptr;
};

inline tree size_constant(HOST_WIDE_INT number)
{
    return build_int_cst(size_type_node, number);
}

/* Nothing may come before a call of setjmp in its block. */
inline bool must_come_first(const gimple *statement)
{
    return is_gimple_call(statement) && gimple_call_flags(statement) & ECF_RETURNS_TWICE;
}

void remove_statement(gimple *statement);

/* Where a side block joins the straight way again, gives `result` its value from either. */
tree merge_at(basic_block join, tree result, basic_block side, tree from_side, tree otherwise);

/* Whether control can come out of a statement in the usual way. */
inline bool completes(gimple *statement)
{
    return !stmt_ends_bb_p(statement) || find_fallthru_edge(gimple_bb(statement)->succs) != nullptr;
}

/* For one that can: adds a statement that does nothing, and that is reached as soon as this one has
 * completed. */
gimple *anchor_after(gimple *statement);

/* The `return` that an edge to the function's exit comes from, or null. */
inline greturn *return_of(edge way)
{
    return safe_dyn_cast<greturn *>(gsi_stmt(gsi_last_nondebug_bb(way->src)));
}
