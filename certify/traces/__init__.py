"""Readers of traces and α tables, and writers of traces.

`reader.read` takes a file through `stages.py`. `sniff/` tells its dialect from a sample,
`formats/` parses it with that dialect, and `checks/` judges what only the whole file can show.
"""
