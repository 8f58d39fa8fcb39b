"""From tables to the terminal, Markdown, LaTeX, HTML and figures."""
