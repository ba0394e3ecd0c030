#include "lab/arena/tree.h"

/* A parent outranks its children. Ranks that look random keep the tree shallow. */
static uint64_t rank(const struct node *node)
{
    return mix(mix((uintptr_t)node, 0x9E3779B97F4A7C15), 0xD1B54A32D192ED03);
}

static bool precedes(const struct node *a, const struct node *b)
{
    return a->key != b->key ? a->key < b->key : a->value < b->value;
}

static struct node *total_up(struct node *node)
{
    node->count = 1 + tree_count(node->left) + tree_count(node->right);
    node->largest =
        max_size(node->value, max_size(tree_largest(node->left), tree_largest(node->right)));
    return node;
}

static void split(struct node *root, const struct node *at, struct node **low, struct node **high)
{
    if (root == NULL) {
        *low = *high = NULL;
    } else if (precedes(root, at)) {
        split(root->right, at, &root->right, high);
        *low = total_up(root);
    } else {
        split(root->left, at, low, &root->left);
        *high = total_up(root);
    }
}

static struct node *join(struct node *low, struct node *high)
{
    if (low == NULL || high == NULL)
        return low != NULL ? low : high;
    if (rank(low) > rank(high)) {
        low->right = join(low->right, high);
        return total_up(low);
    }
    high->left = join(low, high->left);
    return total_up(high);
}

void tree_insert(struct node **root, struct node *node)
{
    uint64_t own_rank = rank(node);
    for (struct node *above; (above = *root) != NULL && rank(above) > own_rank;) {
        above->count++;
        above->largest = max_size(above->largest, node->value);
        root = precedes(node, above) ? &above->left : &above->right;
    }
    split(*root, node, &node->left, &node->right);
    *root = total_up(node);
}

void tree_remove(struct node **root, const struct node *node)
{
    struct node *above = *root;
    if (above == node) {
        *root = join(node->left, node->right);
        return;
    }
    tree_remove(precedes(node, above) ? &above->left : &above->right, node);
    total_up(above);
}

/* Tells whether the nodes above `root` are affected. */
static bool refresh(struct node *root, const struct node *node)
{
    size_t largest = root->largest;
    return (root == node || refresh(node->key < root->key ? root->left : root->right, node)) &&
           total_up(root)->largest != largest;
}

void tree_refresh(struct node *root, const struct node *node)
{
    refresh(root, node);
}

struct node *tree_last_up_to(struct node *root, size_t key)
{
    struct node *found = NULL;
    for (; root != NULL; root = root->key <= key ? root->right : root->left)
        found = root->key <= key ? root : found;
    return found;
}

struct node *tree_first_from(struct node *root, size_t key)
{
    struct node *found = NULL;
    for (; root != NULL; root = root->key >= key ? root->left : root->right)
        found = root->key >= key ? root : found;
    return found;
}

struct node *tree_first_reaching(struct node *root, size_t value, size_t *passed)
{
    while (root != NULL) {
        if (root->left != NULL && root->left->largest >= value) {
            root = root->left;
            continue;
        }
        *passed += tree_count(root->left);
        if (root->value >= value)
            break;
        ++*passed;
        root = root->right;
    }
    return root;
}
