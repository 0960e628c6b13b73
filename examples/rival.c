/* A rival for the problem `bitonic`: the classic table in one row, in O(n^2) time.
 *
 * It reads what `finetsp generate` prints, and prints the length of the shortest bitonic tour. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double *x, *y;

static double distance(int a, int b) {
    double dx = x[a] - x[b], dy = y[a] - y[b];
    return sqrt(dx * dx + dy * dy);
}

int main(void) {
    int n;
    if (scanf("%d", &n) != 1 || n < 3) return 1;
    x = malloc(n * sizeof *x);
    y = malloc(n * sizeof *y);
    /* paths[j] is the least length of two paths from point 0, which end at j and at the current point. */
    double *paths = malloc(n * sizeof *paths);
    if (!x || !y || !paths) return 1;
    for (int i = 0; i < n; i++)
        if (scanf("%lf %lf", &x[i], &y[i]) != 2) return 1;

    paths[0] = distance(0, 1);
    for (int i = 2; i < n; i++) {
        double step = distance(i - 1, i), least = INFINITY;
        for (int j = 0; j < i - 1; j++) {
            double crossing = paths[j] + distance(j, i);
            if (crossing < least) least = crossing;
            paths[j] += step;
        }
        paths[i - 1] = least;
    }
    double shortest = INFINITY;
    for (int j = 0; j < n - 1; j++) shortest = fmin(shortest, paths[j] + distance(j, n - 1));
    printf("%.17g\n", shortest);
    return 0;
}
