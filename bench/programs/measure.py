"""Times a program's later runs, as measure.ts does."""
import json
import time

RUNS = 5


def measure(program):
    result = program()
    start, used = time.perf_counter(), time.process_time()
    for _ in range(RUNS):
        program()
    micros, cpu = (time.perf_counter() - start) * 1e6 / RUNS, (time.process_time() - used) * 1e6 / RUNS
    print(json.dumps({"result": result, "micros": micros, "cpu": cpu}))
