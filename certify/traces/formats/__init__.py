"""One module for each format. Each has `parse(text, dialect, recorder)`, and guesses nothing."""
