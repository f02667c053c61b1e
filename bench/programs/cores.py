"""cores.ts, in Z3Py."""
from measure import measure
from z3 import Bool, Implies, Int, Not, Or, Solver, is_false, sat, unsat

COUNT = 15


def enumerate_subsets():
    subsets, seeds = Solver(), Solver()
    switches = [Bool(f"c{i}") for i in range(COUNT)]
    for i, on in enumerate(switches):
        a, b = Int(f"x{i % 5}"), Int(f"x{(i + 1 + i // 5 % 4) % 5}")
        subsets.add(Implies(on, a + (1 + i % 3) <= b))
    cores = maximal = 0
    while seeds.check() == sat:
        model = seeds.model()
        chosen = [not is_false(model.eval(on)) for on in switches]
        seed = [on for on, is_chosen in zip(switches, chosen) if is_chosen]
        if subsets.check(seed) == sat:
            outside = []
            for on, is_chosen in zip(switches, chosen):
                if not is_chosen:
                    (seed if subsets.check(seed + [on]) == sat else outside).append(on)
            seeds.add(Or(outside))
            maximal += 1
        else:
            core = list(subsets.unsat_core())
            for member in list(core):
                rest = [other for other in core if not other.eq(member)]
                if len(rest) < len(core) and subsets.check(rest) == unsat:
                    core = list(subsets.unsat_core())
            seeds.add(Or([Not(on) for on in core]))
            cores += 1
    return f"{cores} cores, {maximal} maximal subsets"


measure(enumerate_subsets)
