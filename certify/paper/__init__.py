"""The paper's 13 statements: their checks, the errata and the lower-bound game."""
