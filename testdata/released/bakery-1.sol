Model status
Optimal

# Primal solution values
Feasible
Objective 839.9999993461488
# Columns 4
bread 29.999999710288815
croissants 20.000000286912154
cake 4.999999926613444
scones 0
# Rows 4
flour 174.9999991948199
oven 69.99999970365475
butter 70.00000071396335
orders 29.999999710288815

# Dual solution values
Feasible
# Columns 4
bread 1.4326761439420466e-05
croissants -1.2161653344833212e-05
cake 8.423475659213864e-06
scones -1.9999953948423528
# Rows 4
flour 1.9999973236034077
oven 3.99999637882493
butter 3.0000070452072003
orders 0

# Basis
HiGHS_basis_file v2
None
