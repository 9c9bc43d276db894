"""One module for each command, with its `main`. Only the one that is asked for is loaded."""
