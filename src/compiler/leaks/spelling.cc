#include "compiler/leaks/spelling.h"

tree behind_temporaries(tree value)
{
    for (;;) {
        tree variable = TREE_CODE(value) == SSA_NAME ? SSA_NAME_VAR(value) : NULL_TREE;
        if (variable != NULL_TREE &&
            (!DECL_ARTIFICIAL(variable) || TREE_CODE(variable) == PARM_DECL))
            return variable;
        gassign *origin = assignment_of(value);
        if (origin == nullptr || !(gimple_assign_single_p(origin) || gimple_assign_cast_p(origin)))
            return value;
        value = gimple_assign_rhs1(origin);
    }
}

static gassign *operation_behind(tree value, tree_code wanted)
{
    gassign *origin = assignment_of(behind_temporaries(value));
    return origin != nullptr && gimple_assign_rhs_code(origin) == wanted ? origin : nullptr;
}

bool spelling::add(const char *part)
{
    bool fits = part[0] != '\0' && strlen(text) + strlen(part) < sizeof text;
    if (fits)
        strcat(text, part);
    return fits;
}

bool spelling::add_value(tree value)
{
    return add_operand(behind_temporaries(value));
}

/* An index that is more than a name or a number is left out. */
bool spelling::add_element(tree array, tree index)
{
    if (!add_value(array) || !add("["))
        return false;
    spelling inner(behind_temporaries(index));
    return add(inner.text[0] != '\0' ? inner.text : "...") && add("]");
}

/* What a MEM_REF stands for, or a member of that. */
bool spelling::add_target(tree reference, const char *member)
{
    tree pointer = behind_temporaries(TREE_OPERAND(reference, 0));
    if (!integer_zerop(TREE_OPERAND(reference, 1)))
        return false;
    const char *joint = ".";
    if (gassign *sum = operation_behind(pointer, POINTER_PLUS_EXPR)) {
        tree offset = gimple_assign_rhs2(sum), size = TYPE_SIZE_UNIT(TREE_TYPE(reference));
        gassign *product = operation_behind(offset, MULT_EXPR);
        tree index = product != nullptr ? gimple_assign_rhs1(product) : error_mark_node;
        if (TREE_CODE(offset) == INTEGER_CST && size != NULL_TREE && !integer_zerop(size))
            index = fold_build2(TRUNC_DIV_EXPR, ssizetype, fold_convert(ssizetype, offset),
                                fold_convert(ssizetype, size));
        if (!add_element(gimple_assign_rhs1(sum), index))
            return false;
    } else if (member != nullptr && DECL_P(pointer) && DECL_ARTIFICIAL(pointer) &&
               strcmp(name_of(pointer), "this") == 0) {
        return add(member);
    } else if (TREE_CODE(TREE_TYPE(pointer)) == REFERENCE_TYPE) {
        if (!add_operand(pointer))
            return false;
    } else if (member == nullptr) {
        return add("*") && add_operand(pointer);
    } else {
        spelling inner(pointer);
        bool starred = inner.text[0] == '*';
        if (!((!starred || add("(")) && add(inner.text) && (!starred || add(")"))))
            return false;
        joint = "->";
    }
    return member == nullptr || (add(joint) && add(member));
}

bool spelling::add_operand(tree operand)
{
    switch (TREE_CODE(operand)) {
    case VAR_DECL:
    case PARM_DECL:
        return (!DECL_ARTIFICIAL(operand) || TREE_CODE(operand) == PARM_DECL) &&
               add(name_of(operand));
    case INTEGER_CST: {
        char digits[32];
        snprintf(digits, sizeof digits, HOST_WIDE_INT_PRINT_DEC,
                 static_cast<HOST_WIDE_INT>(TREE_INT_CST_LOW(operand)));
        return add(digits);
    }
    case ARRAY_REF:
        return add_element(TREE_OPERAND(operand, 0), TREE_OPERAND(operand, 1));
    case MEM_REF:
        return add_target(operand, nullptr);
    case COMPONENT_REF: {
        const char *member = name_of(TREE_OPERAND(operand, 1));
        tree whole = TREE_OPERAND(operand, 0);
        /* A base class, or a struct or union with no name. */
        while (TREE_CODE(whole) == COMPONENT_REF && DECL_NAME(TREE_OPERAND(whole, 1)) == NULL_TREE)
            whole = TREE_OPERAND(whole, 0);
        return TREE_CODE(whole) == MEM_REF ? add_target(whole, member)
                                           : add_operand(whole) && add(".") && add(member);
    }
    default:
        return false;
    }
}

spelling::spelling(tree operand)
{
    if (operand == NULL_TREE || !add_operand(operand))
        text[0] = '\0';
}
