"""Level tables: finite proofs that an algorithm has a ratio on all instances of some degree.

Read `model`, `laws` and `checker` in this order; `reading` is the file format.
docs/level-tables.md describes that, and proofs/degree-3-algorithm.toml says why the conditions
are enough.
"""
