"""The trusted part: nothing is called verified unless a module in this package accepts it.

It imports the standard library alone and uses no floats. A file gives it values and witnesses,
never a goal: the goals of a certificate come from `rules` and `conditions`.
"""
