"""A user's own rule: its exact expectation, and its worst small instance.

Everything here is computed exactly, outside the kernel.
"""
