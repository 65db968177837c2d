"""A style's list as readable text, without LaTeX: inputs, `.bbl`, items, lines."""
