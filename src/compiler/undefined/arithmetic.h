/* Checks signed arithmetic, shifts, and conversions of floats to integers.
 *
 * The optimiser assumes that none of these goes wrong, and rewrites them. So each gets a mark
 * beforehand, and is itself left alone. A mark is an asm, which inlining and unrolling count as one
 * instruction. It is dropped once the operands' ranges show it safe, or else becomes a test.
 *
 * The parser's own folding comes earlier still, and is left as it is, since warnings and constant
 * expressions rest on it. It can hide an overflow, as in `x + 1 < x`, but makes none. */
#pragma once

#include "compiler/emit/emit.h"
#include "protocol/arithmetic.h"

/* Its inputs are the operands and the word of a `union arithmetic`. Under ARITHMETIC_HELD it also
 * takes in and gives out a flag, which it sets if it holds a warning. */
#define ARITHMETIC_MARK "heapguard arithmetic"
/* Its input is that flag. */
#define ARITHMETIC_PASSED "heapguard arithmetic passed"

enum { WIDEST_OPERAND = 64 };

/* Makes either. An input or the output may be NULL_TREE, and is then left out. */
gasm *arithmetic_asm(const char *text, operands inputs, tree output);

inline bool is_asm_of(const gimple *statement, const char *text)
{
    const gasm *assembly = dyn_cast<const gasm *>(statement);
    return assembly != nullptr && strcmp(gimple_asm_string(assembly), text) == 0;
}

inline bool is_arithmetic_mark(const gimple *statement)
{
    return is_asm_of(statement, ARITHMETIC_MARK);
}

/* Whether the operation is defined for all values that the operands can have at the statement.
 * Without `ranges` it knows only constants and conversions. */
bool arithmetic_is_safe(arithmetic what, tree left, tree right, gimple *at, range_query *ranges);

/* False if the user's own -fsanitize makes this check, or the function has asked not to get it. */
inline bool is_left_to_us(sanitize_code check)
{
    tree refused = lookup_attribute("no_sanitize", DECL_ATTRIBUTES(current_function_decl));
    return !(flag_sanitize & check) &&
           (refused == NULL_TREE || !(tree_to_uhwi(TREE_VALUE(refused)) & check));
}
