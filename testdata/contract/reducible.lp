\ Presolve removes the singleton row and the fixed column.
Minimize
 cost: x + 2 y + z
Subject To
 demand: x + y + z >= 4
 single: x <= 2
Bounds
 z = 1
End
