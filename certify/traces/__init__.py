"""Readers, writers and generators of traces. `reader.read` is the way in."""
