/* Counts the distinct numbers on standard input: `distinct pairs` in quadratic time, `distinct sort` in n log n. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int rising(const void *a, const void *b) {
    long x = *(const long *)a, y = *(const long *)b;
    return (x > y) - (x < y);
}

int main(int argc, char **argv) {
    size_t n = 0, room = 0, distinct = 0;
    long value, *values = NULL;
    if (argc != 2 || (strcmp(argv[1], "pairs") && strcmp(argv[1], "sort"))) {
        fputs("usage: distinct pairs|sort < numbers\n", stderr);
        return 2;
    }
    while (scanf("%ld", &value) == 1) {
        if (n == room && !(values = realloc(values, (room = 2 * room + 64) * sizeof value))) return 1;
        values[n++] = value;
    }
    if (!strcmp(argv[1], "sort")) {
        if (n) qsort(values, n, sizeof value, rising);
        for (size_t i = 0; i < n; i++) distinct += i == 0 || values[i] != values[i - 1];
    } else {
        for (size_t i = 0; i < n; i++) {
            size_t j = 0;
            while (values[j] != values[i]) j++;
            distinct += j == i;
        }
    }
    printf("%zu\n", distinct);
    free(values);
    return 0;
}
