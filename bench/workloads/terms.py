"""The high-level terms of micro.ts, in Z3Py."""
import json
import time

import z3

xs = z3.IntVector("t", 1000)


def build(first, count):
    start = time.perf_counter()
    for i in range(first, first + count):
        (xs[i % 1000] + xs[i // 1000 % 1000]) * 3 <= i % 100
    return (time.perf_counter() - start) * 1e6 / (3 * count)


build(210_000, 2_500)
print(json.dumps({"highTerm": build(0, 10_000)}))
