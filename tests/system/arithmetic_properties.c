/* gcc rearranges expressions before the plugin sees them. No random expression that is defined as
 * it was written may be accused. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXPRESSIONS = 250, DEPTH = 3, VARIABLES = 3, TRIES = 300, INPUTS = 12 };

static const int edges[] = {0,  1,  -1,      2,           -2,          3,       4,
                            10, 31, 46340,   -46340,      65536,       1 << 30, -(1 << 30),
                            -7, 32, INT_MAX, INT_MAX - 1, INT_MIN + 1, INT_MIN, INT_MAX / 3};

/* A leaf is a variable's letter, or 'k' for a constant. */
struct node {
    char operation;
    int constant;
    struct node *left, *right;
};

static unsigned seed;

static size_t pick(size_t count)
{
    return (size_t)rand_r(&seed) % count;
}

static struct node *random_tree(int depth)
{
    static const char operations[] = "+++---***/%<>&n~?";
    struct node *node = calloc(1, sizeof *node);
    if (depth == 0 || (depth < DEPTH && pick(4) == 0)) {
        *node = (struct node){"abcakk"[pick(6)], .constant = edges[pick(COUNT_OF(edges))]};
        return node;
    }
    node->operation = operations[pick(sizeof operations - 1)];
    node->left = random_tree(depth - 1);
    node->right = random_tree(depth - 1);
    return node;
}

static char *text_of(const struct node *node)
{
    char *text = NULL;
    int length = 0;
    if (node->operation == 'k')
        length = asprintf(&text, "(int)%d", node->constant);
    else if (node->left == NULL)
        length = asprintf(&text, "%c", node->operation);
    else if (strchr("n~", node->operation) != NULL)
        length = asprintf(&text, "(%c%s)", node->operation == 'n' ? '-' : '~', text_of(node->left));
    else if (node->operation == '?')
        length = asprintf(&text, "(a < b ? %s : %s)", text_of(node->left), text_of(node->right));
    else
        length = asprintf(&text, "(%s %c %s)", text_of(node->left), node->operation,
                          text_of(node->right));
    ck_assert_int_gt(length, 0);
    return text;
}

static long combine(char operation, long left, long right, bool *defined)
{
    switch (operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    case '<':
        return left < right;
    case '>':
        return left > right;
    case '&':
        return left & right;
    default:
        *defined &= right != 0 && left / right <= INT_MAX;
        return !*defined ? 0 : operation == '/' ? left / right : left % right;
    }
}

static int value_of(const struct node *node, const int *inputs, bool *defined)
{
    if (node->left == NULL)
        return node->operation == 'k' ? node->constant : inputs[node->operation - 'a'];
    if (node->operation == '?')
        return value_of(inputs[0] < inputs[1] ? node->left : node->right, inputs, defined);
    long value = value_of(node->left, inputs, defined);
    if (strchr("n~", node->operation) != NULL)
        value = node->operation == 'n' ? -value : ~value;
    else
        value = combine(node->operation, value, value_of(node->right, inputs, defined), defined);
    *defined &= value == (int)value;
    return (int)value;
}

static void add_expression(FILE *source, int number)
{
    const struct node *tree = random_tree(DEPTH);
    fprintf(source, "__attribute__((noipa)) int f%d(int a, int b, int c) { return %s; }\n", number,
            text_of(tree));
    fprintf(source, "const int inputs%d[][%d] = {", number, VARIABLES + 1);
    for (int tries = 0, found = 0; tries < TRIES && found < INPUTS; tries++) {
        int inputs[VARIABLES];
        for (size_t i = 0; i < VARIABLES; i++)
            inputs[i] = edges[pick(COUNT_OF(edges))];
        bool defined = true;
        int value = value_of(tree, inputs, &defined);
        if (defined)
            fprintf(source, "{%d, %d, %d, %d},", inputs[0], inputs[1], inputs[2], value);
        found += defined;
    }
    fputs("};\n", source);
}

TEST_EACH(a_defined_expression_is_silent_and_keeps_its_value, 2)
{
    seed = (unsigned)_i + 1;
    FILE *source = fopen("a.c", "w");
    for (int i = 0; i < EXPRESSIONS; i++)
        add_expression(source, i);
    fputs("__attribute__((noipa)) int differs(int f(), const int row[][4], int count) {\n"
          "    while (count-- > 0)\n"
          "        if (f(row[count][0], row[count][1], row[count][2]) != row[count][3]) return 1;\n"
          "    return 0;\n"
          "}\n"
          "int main(void) {\n"
          "    return 0",
          source);
    for (int i = 0; i < EXPRESSIONS; i++)
        fprintf(source, "\n| differs(f%1$d, inputs%1$d, sizeof inputs%1$d / sizeof(int[4]))", i);
    fputs(";\n}\n", source);
    fclose(source);
    assert_silent(run("heapguard cc -std=gnu17 -fchecking -w -O%d a.c && ./a.out", 2 * _i));
}
