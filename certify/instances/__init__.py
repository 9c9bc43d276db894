"""Instances to run the algorithms on: the families, and the game on the hard distribution."""
