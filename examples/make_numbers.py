"""`make_numbers.py N SEED` prints N random whole numbers."""

import random
import sys

n, seed = map(int, sys.argv[1:])
print(*random.Random(seed).choices(range(10**9), k=n), sep="\n")
