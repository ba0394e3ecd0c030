// expect: leak
// Deleting a node that has no left child returns its right child without freeing the node.
#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    int key;
    struct Node *left, *right;
} Node;

Node *insert(Node *root, int key)
{
    if (root == NULL) {
        root = calloc(1, sizeof(Node)); // <- fault <- alloc
        root->key = key;
    } else if (key < root->key) {
        root->left = insert(root->left, key);
    } else {
        root->right = insert(root->right, key);
    }
    return root;
}

Node *delete (Node *root, int key)
{
    if (root == NULL)
        return NULL;
    if (key < root->key) {
        root->left = delete (root->left, key); // <- lost
    } else if (key > root->key) {
        root->right = delete (root->right, key);
    } else if (root->left == NULL) {
        Node *child = root->right;
#ifdef FIXED
        free(root);
#endif
        return child; // <- lost
    } else {
        Node *largest = root->left;
        while (largest->right != NULL)
            largest = largest->right;
        root->key = largest->key;
        root->left = delete (root->left, largest->key);
    }
    return root;
}

void print_and_free(Node *root)
{
    if (root == NULL)
        return;
    print_and_free(root->left);
    printf("%d\n", root->key);
    print_and_free(root->right);
    free(root);
}

int main(void)
{
    int keys[] = {50, 30, 70, 40, 60, 80};
    Node *root = NULL;
    for (int i = 0; i < 6; i++)
        root = insert(root, keys[i]);
    root = delete (root, 30);
    print_and_free(root);
    return 0;
}
