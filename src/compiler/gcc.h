/* gcc's own headers, in the order that they need. */
#pragma once

// clang-format off
#include <gcc-plugin.h>
#include <backend.h>
#include <tree.h>
#include <gimple.h>
#include <tree-pass.h>
#include <ssa.h>
#include <cgraph.h>
#include <diagnostic.h>
#include <debug.h>
#include <fold-const.h>
#include <attribs.h>
#include <asan.h>
#include <builtins.h>
#include <calls.h>
#include <cfganal.h>
#include <cfgloop.h>
#include <context.h>
#include <gimple-iterator.h>
#include <gimple-fold.h>
#include <gimple-range.h>
#include <gimple-low.h>
#include <gimple-walk.h>
#include <gimplify.h>
#include <gimplify-me.h>
#include <langhooks.h>
#include <opts.h>
#include <output.h>
#include <toplev.h>
#include <plugin-version.h>
#include <stor-layout.h>
#include <tree-cfg.h>
#include <tree-dfa.h>
#include <tree-hash-traits.h>
#include <tree-into-ssa.h>
#include <tree-iterator.h>
#include <tree-ssa-address.h>
#include <cfgloopmanip.h>
#include <tree-chrec.h>
#include <tree-ssa-loop.h>
#include <tree-ssa-loop-manip.h>
#include <tree-ssa-loop-niter.h>
#include <tree-scalar-evolution.h>
// clang-format on

#include <initializer_list>
#include <utility>

/* The statements of the current function, in a list that stays good while blocks are split. */
struct statements : auto_vec<gimple *> {
    statements()
    {
        basic_block block;
        FOR_EACH_BB_FN (block, cfun)
            for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
                if (!is_gimple_debug(gsi_stmt(at)))
                    safe_push(gsi_stmt(at));
    }
};

/* The statements and PHI nodes that read a value. */
struct readers : auto_vec<gimple *, 8> {
    explicit readers(tree value)
    {
        imm_use_iterator iterator;
        use_operand_p use;
        FOR_EACH_IMM_USE_FAST (use, iterator, value)
            if (!is_gimple_debug(USE_STMT(use)) && (is_empty() || last() != USE_STMT(use)))
                safe_push(USE_STMT(use));
    }
};

/* "" for NULL_TREE, and for what has no name. */
inline const char *name_of(tree declaration)
{
    return declaration && DECL_NAME(declaration) ? IDENTIFIER_POINTER(DECL_NAME(declaration)) : "";
}

/* NULL_TREE unless the statement calls a function by its name. */
inline tree callee_of(const gimple *statement)
{
    return is_gimple_call(statement) ? gimple_call_fndecl(statement) : NULL_TREE;
}

inline bool is_part_of(tree expression, tree part)
{
    auto find = [](tree *node, int *, void *wanted) { return *node == wanted ? *node : NULL_TREE; };
    return walk_tree(&expression, find, part, nullptr) != NULL_TREE;
}

/* The assignment that gives a temporary its value, or null. */
inline gassign *assignment_of(tree value)
{
    return TREE_CODE(value) == SSA_NAME ? safe_dyn_cast<gassign *>(SSA_NAME_DEF_STMT(value))
                                        : nullptr;
}

/* The load whose value a statement stores: itself, if it copies a struct. Null for any other. */
inline gassign *load_behind(gimple *store)
{
    if (!gimple_assign_single_p(store) || !gimple_store_p(store))
        return nullptr;
    gassign *origin = gimple_assign_load_p(store) ? as_a<gassign *>(store)
                                                  : assignment_of(gimple_assign_rhs1(store));
    return origin != nullptr && gimple_assign_load_p(origin) ? origin : nullptr;
}

/* Some of the file's functions or variables. */
class declaration_set
{
  public:
    void add(tree declaration)
    {
        numbers.add(DECL_UID(declaration));
    }

    bool contains(tree declaration)
    {
        return declaration != NULL_TREE && numbers.contains(DECL_UID(declaration));
    }

  private:
    hash_set<int_hash<unsigned, 0, UINT_MAX>, true> numbers;
};

/* Whether `word` is in a list that has a space before and after each of its words. */
inline bool is_listed(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *at = list; length > 0 && (at = strstr(at + 1, word)) != nullptr;)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}
