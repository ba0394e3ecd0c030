// Multiplies matrices held as arrays of rows: few blocks, many accesses.
#include <stdio.h>
#include <stdlib.h>

enum { N = 500 };

static double **create(int seed)
{
    double **rows = malloc(N * sizeof *rows);
    for (int i = 0; i < N; i++) {
        rows[i] = malloc(N * sizeof **rows);
        for (int j = 0; j < N; j++)
            rows[i][j] = (i * seed + j * seed) % 7;
    }
    return rows;
}

static void destroy(double **rows)
{
    for (int i = 0; i < N; i++)
        free(rows[i]);
    free(rows);
}

int main(void)
{
    double **a = create(3), **b = create(5), **product = create(0);
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            for (int k = 0; k < N; k++)
                product[i][j] += a[i][k] * b[k][j];
    printf("%.0f\n", product[N / 2][N / 3]);
    destroy(a);
    destroy(b);
    destroy(product);
    return 0;
}
