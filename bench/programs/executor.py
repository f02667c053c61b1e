"""executor.ts, in Z3Py."""
from measure import measure
from z3 import ULT, BitVec, BitVecVal, Not, Solver, ZeroExt, sat, simplify

BRANCHES = 9


def explore():
    solver = Solver()
    paths = infeasible = 0

    def run(depth, total, count):
        nonlocal paths, infeasible
        if depth == BRANCHES:
            paths += 1
            return
        byte = simplify(ZeroExt(24, BitVec(f"input{depth % 6}", 8)))
        shifted = simplify(byte - 48 + count)
        next_total = simplify(total ^ (shifted & 15))
        next_count = simplify(count + 1)
        condition = simplify(ULT(shifted, 10 + depth))
        for taken in (True, False):
            solver.push()
            solver.add(condition if taken else Not(condition))
            if solver.check() == sat:
                run(depth + 1, next_total if taken else total, count if taken else next_count)
            else:
                infeasible += 1
            solver.pop()

    run(0, BitVecVal(0, 32), BitVecVal(0, 32))
    return f"{paths} paths, {infeasible} infeasible branches"


measure(explore)
