/* Reads as much of C's expressions as it takes to give a type to `*(Job *)jobs[i]->next`. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/debug/types.h"
#include "explainer/source/syntax.h"

struct operand {
    struct token_range range; /* empty if there is no operand here */
    struct type type;
    unsigned loads; /* how many pointers it follows */
    bool is_bit_field;
};

/* The longest operand that starts at `token`: no binary operator but inside brackets. */
struct operand operand_read(struct scope *scope, const struct token *token);

/* The operand that the [ . or -> at `end` applies to. */
struct operand operand_before(struct scope *scope, const struct token *end);

/* The type that the tokens in the brackets at `open` name. False if they name none. */
bool operand_type_name(struct scope *scope, const struct token *open, struct type *type);

/* Whether a word is the name of a variable, and not of a member. */
bool operand_variable(struct scope *scope, const struct token *word, Dwarf_Die *entry);
bool operand_function(struct scope *scope, const struct token *word, Dwarf_Die *entry);

/* Where the local `variable` is declared, looking back from a use of it; or NULL. */
const struct token *operand_declaration(Dwarf_Die *variable, const struct token *use);

/* Whether a word in a C++ method is a member of its object; `self` is then `this`. */
bool operand_own_member(struct scope *scope, const struct token *word, Dwarf_Die *self,
                        struct member *member);

/* Whether `token` is a . or -> that picks a member of `type`. */
bool operand_member(struct type type, const struct token *token, struct member *member);

/* Whether the tokens are only measured, or only have their address taken. */
bool operand_is_measured(struct token_range range);
bool operand_is_addressed(struct token_range range);
