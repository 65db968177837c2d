"""The template language: layout, grammar, syntax tree, renderer; operators, options, scripts."""
