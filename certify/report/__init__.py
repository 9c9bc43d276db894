"""Results as text, Markdown, CSV, LaTeX, HTML and plots. Nothing here decides a verdict."""
