/* A balanced search tree (a treap) whose nodes sit inside the caller's records. Nodes are ordered
 * by key, then by value, and no two may be equal in both. Every call takes logarithmic time. */
#pragma once

#include "base/compiler.h"

/* While a node is in a tree, its key may change only in ways that keep the order. */
struct node {
    size_t key, value;
    struct node *left, *right;
    size_t count, largest; /* of the nodes from here down, and of their values */
};

void tree_insert(struct node **root, struct node *node);
void tree_remove(struct node **root, const struct node *node);

/* Call after changing the value of a node whose key no other node has. */
void tree_refresh(struct node *root, const struct node *node);

/* These give NULL if there is no such node. */
struct node *tree_last_up_to(struct node *root, size_t key);
struct node *tree_first_from(struct node *root, size_t key);

/* The first node whose value is at least `value`. Adds to `passed` the nodes before it. */
struct node *tree_first_reaching(struct node *root, size_t value, size_t *passed);

INLINE size_t tree_count(const struct node *root)
{
    return root != NULL ? root->count : 0;
}

INLINE size_t tree_largest(const struct node *root)
{
    return root != NULL ? root->largest : 0;
}
