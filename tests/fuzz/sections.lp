\ Every section and form of statement, as a start for mutations.
Maximize
 gain: 7 + 2e1 e + 3x - 2 * f[a-b,-1]
Subject To
 c: -1 <= 2 e + -1 x + 4 <= 3
 9 >= gen - e >= 2
 R0: <= 0
Lazy Constraints
 1: f[a-b,-1] + end = 3
Bounds
 -inf <= x <= 4
 e free
 1 <= gen
 end = 1
Generals
 gen x
Binaries
 end
Semi-Continuous
End
