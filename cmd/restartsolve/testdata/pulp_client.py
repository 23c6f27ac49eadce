"""Solves a model of each kind through the real PuLP, and checks what comes back."""
import pulp


def solve(sense, limits, category=pulp.LpContinuous, **options):
    problem = pulp.LpProblem("model", sense)
    x, y = pulp.LpVariable("x", 0, cat=category), pulp.LpVariable("y", 0)
    problem += 3 * x + 2 * y + 1
    for constraint in limits(x, y):
        problem += constraint
    problem.solve(pulp.HiGHS_CMD(path="restartsolve", msg=False, **options))
    status = pulp.LpStatus[problem.status]
    if status != "Optimal":
        return status
    return [round(value, 5) for value in (x.value(), y.value(), problem.objective.value())]


def corner(x, y):
    return [x + y <= 6, 2 * x + y <= 9.5, x + 2 * y >= 2]


for got, want in [
    (solve(pulp.LpMinimize, corner), [0, 1, 3]),
    (solve(pulp.LpMaximize, corner, threads=2, warmStart=True), [3.5, 2.5, 16.5]),
    (solve(pulp.LpMinimize, lambda x, y: [x + y >= 5, x + y <= 3]), "Infeasible"),
    (solve(pulp.LpMaximize, lambda x, y: [x - y <= 3]), "Unbounded"),
    (solve(pulp.LpMaximize, corner, timeLimit=0), "Not Solved"),
    (solve(pulp.LpMaximize, corner, timeLimit=60), [3.5, 2.5, 16.5]),
    (solve(pulp.LpMaximize, corner, pulp.LpInteger), "Not Solved"),
    (solve(pulp.LpMaximize, corner, pulp.LpInteger, mip=False), [3.5, 2.5, 16.5]),
]:
    assert got == want, (got, want)
