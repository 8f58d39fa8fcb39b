"""The tables of a report, and their forms: terminal, Markdown, CSV and LaTeX."""
