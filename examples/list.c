/* Wrong on purpose: the README shows this program's report. */
#include <stdlib.h>
#include <string.h>

struct node {
    char *name;
    struct node *next;
};

static struct node *add_name(struct node *list, const char *name)
{
    struct node *node = malloc(sizeof *node);
    if (node == NULL)
        abort();
    node->name = strdup(name);
    node->next = list;
    return node;
}

static struct node *remove_first(struct node *node)
{
    struct node *rest = node->next;
    free(node);
    return rest;
}

int main(void)
{
    struct node *list = add_name(NULL, "Alice");
    while (list != NULL)
        list = remove_first(list);
    return 0;
}
