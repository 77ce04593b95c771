Optimal - objective value 7.00000000
      0 r    3.5    0
      0 x    2    2
**    1 y    1.5    2
