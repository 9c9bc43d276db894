"""Find a level table, by linear programs in floats. Only the kernel's check makes it a proof.

`growth` adds one level at a time. For each grid of y, `assignment` chooses every row's new levels,
by turns with `row_solver`, which finds picks and covers, and with `reserves`. `exact_table` rounds
the best. The tables have no clean levels.
"""
