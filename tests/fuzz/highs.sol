Model status
Optimal

# Primal solution values
Feasible
Objective 7
# Columns -2
x 2 0
y 1.5 1
# Rows 1
r 3.5
