"""The symbolic engine: derives the paper's formulas with sympy, and finds the witnesses."""
