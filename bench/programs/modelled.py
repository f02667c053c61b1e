"""modelled.ts, as a user of OR-Tools writes it: NAME WORKERS"""
import json
import sys
import time

from ortools.sat.python import cp_model


def dice(seed):
    def roll(low, high):
        nonlocal seed
        seed = seed * 48271 % 2147483647
        return low + seed % (high - low + 1)

    return roll


def job_shop(model, jobs=10, machines=10):
    roll, horizon = dice(1), jobs * machines * 99
    end = model.new_int_var(0, horizon, "end")
    queues = [[] for _ in range(machines)]
    for job in range(jobs):
        ready, left = 0, list(range(machines))
        while left:
            machine, length = left.pop(roll(0, len(left) - 1)), roll(1, 99)
            start = model.new_int_var(0, horizon, f"start{job}_{machine}")
            model.add(start >= ready)
            queues[machine].append(model.new_fixed_size_interval_var(start, length, ""))
            ready = start + length
        model.add(end >= ready)
    for queue in queues:
        model.add_no_overlap(queue)
    return end


def assignment(model, size=40):
    roll = dice(2)
    tasks = [model.new_int_var(0, size - 1, f"task{i}") for i in range(size)]
    costs = [model.new_int_var(1, 999, f"cost{i}") for i in range(size)]
    model.add_all_different(tasks)
    for task, cost in zip(tasks, costs):
        model.add_element(task, [roll(1, 999) for _ in range(size)], cost)
    return sum(costs)


def roster(model, staff=20, days=28, shifts=3):
    roll, costs = dice(3), []
    works = [[[model.new_bool_var(f"works{p}_{d}_{s}") for s in range(shifts)] for d in range(days)] for p in range(staff)]
    for day in range(days):
        for shift in range(shifts):
            model.add(sum(own[day][shift] for own in works) == 4)
    for own in works:
        for day in range(days):
            model.add_at_most_one(own[day])
            if day > 0:
                model.add_implication(own[day - 1][-1], ~own[day][0])
            costs += [roll(0, 9) * flag for flag in own[day]]
        model.add(sum(flag for day in own for flag in day) <= 18)
    return sum(costs)


started = time.perf_counter()
model, solver = cp_model.CpModel(), cp_model.CpSolver()
model.minimize({"jobShop": job_shop, "assignment": assignment, "roster": roster}[sys.argv[1]](model))
# As many as z3-native takes. OR-Tools' own default, one for each core, is slower on a small machine.
solver.parameters.num_workers = int(sys.argv[2])
assert solver.solve(model) == cp_model.OPTIMAL
print(json.dumps({"optimum": round(solver.objective_value), "micros": (time.perf_counter() - started) * 1e6}))
