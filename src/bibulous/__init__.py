"""Bibulous writes LaTeX bibliographies. Every module below this one is private."""

from bibulous.version import __version__

__all__ = ["__version__"]
