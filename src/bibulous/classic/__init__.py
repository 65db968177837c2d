"""Classic `.bst` styles: `parser`, then `compiler` to Python, which a `Machine` runs.

BibTeX's strings are bytes. Here they are *raw* strings: ASCII as it is, and every other byte as
a lone surrogate, which no method of `str` takes for a letter or for space.
"""
