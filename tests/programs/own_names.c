/* ISO C leaves these names free, or an exercise asks for them. It leaks, so that a report runs. */
#include <stddef.h>

void *malloc(size_t size);
int puts(const char *text);

#define OWN(name)                                                                                  \
    int name(void)                                                                                 \
    {                                                                                              \
        return puts("the program's own " #name " was called");                                     \
    }

OWN(clone)
OWN(open)
OWN(close)
OWN(read)
OWN(stat)
OWN(qsort)
OWN(basename)
OWN(strlen)
OWN(strcmp)
int access;

int main(void)
{
    for (int i = 0; i < 2; i++)
        *(char *)malloc(1) = 0;
    return 0;
}
