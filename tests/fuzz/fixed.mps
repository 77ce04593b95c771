NAME          FIXED
OBJNAME
    COST
ROWS
 N  SPARE
 N  COST
 G  MIN FLOW
 E  BALANCE
LAZYCONS
 L  PEAK
COLUMNS
    PUMP 1    COST      2.5            $ per hour
              MIN FLOW  1.             BALANCE   -1D0
    M         'MARKER'                 'INTORG'
    TANKS     BALANCE   4              PEAK      1
    M         'MARKER'                 'INTEND'
RHS
              MIN FLOW  3              PEAK      5
RANGES
    R         BALANCE   -2
BOUNDS
 UP BND       PUMP 1    9
 FR BND       TANKS
ENDATA
