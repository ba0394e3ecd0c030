#include <stdio.h>
/* Wrong on purpose: the students' page shows its report. */
int main(void)
{
    int marks[5];
    for (int i = 1; i <= 5; i++)
        marks[i] = 10 + i;
    printf("%d\n", marks[1]);
    return 0;
}
