Model status
Unbounded

# Primal solution values
Feasible
Objective -1.001891774815223
# Columns 3
x 1.001891774815223
y 0.0009460174526734643
z 0
# Rows 2
link 0.999999739909876
lag 0.0009460174526734643

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None

# Ray 3
x 1
y 0.5000000000000001
z 0.49999999999999994
