"""The `.bib` format: syntax first (`scanner`, `parser`), then meaning (`reader`).

Nothing here knows of styles, beyond the `Needs` that one states.
"""
