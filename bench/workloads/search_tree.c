// A recursive binary search tree: every allocation has its own deep stack.
#include <stdio.h>
#include <stdlib.h>

struct node {
    unsigned key;
    struct node *left, *right;
};

static struct node *insert(struct node *node, unsigned key)
{
    if (!node) {
        node = malloc(sizeof *node);
        *node = (struct node){key, NULL, NULL};
    } else if (key < node->key) {
        node->left = insert(node->left, key);
    } else {
        node->right = insert(node->right, key);
    }
    return node;
}

static long destroy(struct node *node)
{
    if (!node)
        return 0;
    long count = 1 + destroy(node->left) + destroy(node->right);
    free(node);
    return count;
}

int main(void)
{
    unsigned seed = 1;
    long total = 0;
    for (int round = 0; round < 30; round++) {
        struct node *root = NULL;
        for (int i = 0; i < 50000; i++)
            root = insert(root, seed = seed * 1664525 + 1013904223);
        total += destroy(root);
    }
    printf("%ld\n", total);
    return 0;
}
