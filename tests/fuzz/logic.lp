\ SOS, semi-continuous columns, indicators and names with colons, as a start for mutations.
Minimize
 cost: 3 x + 2 at_6:00 - y
Subject To
 r_6:00: at_6:00 + x >= 1
 when: b = 1 -> x - y = 2
 xpress: 1 x + 2 y = S1
Bounds
 2 <= x <= 9
Binaries
 b
s.c.
 x y >= 3
SOS
 s: S2:: x:1 y : 2 at_6:00:3 b:-4
End
