"""Text, formulas and tables in LaTeX, Markdown, HTML and figures."""
