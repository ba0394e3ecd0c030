// A first exercise: twenty blocks. Measures start-up and exit.
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    int *squares[20], sum = 0;
    for (int i = 0; i < 20; i++) {
        squares[i] = malloc(sizeof **squares);
        *squares[i] = i * i;
    }
    for (int i = 0; i < 20; i++) {
        sum += *squares[i];
        free(squares[i]);
    }
    printf("%d\n", sum);
    return 0;
}
