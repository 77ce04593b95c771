* SOS, semi-continuous columns and indicators, as a start for mutations.
NAME logic
ROWS
 N *OBJ*
 E when $ a note
COLUMNS
 S2 marked 'MARKER' 'SOSORG'
 x *OBJ* 3 when 1
 y when -1
 marked 'MARKER' 'SOSEND'
RHS
 *RHS* when 2
BOUNDS
 LO B x 2
 SC B x 9
 BV B b
SOS
 S1 SOS s 1
 x 1
 y:2
 s b 3
INDICATORS
 IF when b 1
ENDATA
