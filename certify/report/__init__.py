"""Tables, worked steps, pictures and summaries, as text, Markdown, CSV, LaTeX, HTML and SVG."""
