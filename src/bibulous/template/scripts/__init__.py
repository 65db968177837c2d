"""The VARIABLES and DEFINITIONS sections: a safe subset of Python.

`rewrite` refuses all syntax that is not listed, and routes every call, attribute, operator and
loop through a `Guard`, which knows only plain values and keeps count of steps and sizes.
"""

from bibulous.template.scripts.runner import script_definitions

__all__ = ["script_definitions"]
