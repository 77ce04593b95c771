solution status: optimal solution found
objective value:    7
x    2 	(obj:2)
