"""The names from `typing` that the modules of a job use, without the cost of importing it.

That import is a tenth of a small job. A type checker sees the real names.
"""

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import (
        Any,
        BinaryIO,
        Literal,
        NamedTuple,
        NoReturn,
        Protocol,
        TextIO,
        TypeVar,
        get_args,
    )
else:
    from collections import namedtuple

    class _Hint:
        """Stands for any type in an annotation."""

        def __init__(self, *arguments, **_):
            self.arguments = arguments

        def __getitem__(self, arguments):
            return _Hint(*arguments) if isinstance(arguments, tuple) else _Hint(arguments)

        def __or__(self, _):
            return self

        __ror__ = __or__

    class _TupleMaker(type):
        def __new__(cls, name, bases, body):
            declared = super().__new__(cls, name, (), body)
            if not bases:
                return declared
            fields = declared.__annotations__
            defaults = [body[field] for field in fields if field in body]
            made = namedtuple(name, fields, defaults=defaults, module=declared.__module__)
            for key, value in body.items():
                if key not in fields and key != "__classcell__":
                    setattr(made, key, value)
            made.__annotations__ = fields
            return made

    class NamedTuple(metaclass=_TupleMaker):
        pass

    def get_args(hint):
        return hint.arguments

    Any = BinaryIO = Literal = NoReturn = TextIO = _Hint()
    Protocol, TypeVar = object, _Hint

__all__ = [
    "TYPE_CHECKING",
    "Any",
    "BinaryIO",
    "Literal",
    "NamedTuple",
    "NoReturn",
    "Protocol",
    "TextIO",
    "TypeVar",
    "get_args",
]
