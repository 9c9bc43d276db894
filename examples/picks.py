"""A rule for `certify design --pick examples/picks.py:squares`."""


def squares(ys):
    """Take a free neighbour in proportion to the square of its y."""
    return [y * y for y in ys]
