/* Wrong on purpose: `make demo` runs this under heapguard. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *copy_name(const char *name)
{
    char *copy = malloc(strlen(name));
    strcpy(copy, name);
    return copy;
}

int main(void)
{
    char *name = copy_name("Alice");
    printf("Hello, %s!\n", name);
    free(name);
    return 0;
}
