# This point breaks a row and a bound of reducible.lp.
x 0
y -1
z 1
