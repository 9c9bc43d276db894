"""`audit` and `check`: all that follows the kernel, and reads only its `CheckedStep`s."""
