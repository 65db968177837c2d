"""What the compiler learns from a style as a whole."""

from bibulous.engines.classic.symbols import ParsedProgram, Symbol, Token

_SMALL, _FAIRLY_SMALL = 24, 200
LONG_RUN = 1_000
"""About how many tokens may run between two checks of the budget."""
_UTF8_THRESHOLDS = {191, 192, 223, 224, 239, 240}


class Analysis:
    def __init__(self, script: ParsedProgram) -> None:
        self._script = script
        self._named = set(script.symbols.values())
        self._sizes: dict[Symbol, int] = {}
        """The number of tokens in each function, after inlining the small ones that it calls."""
        self._steps: dict[Symbol, int] = {}
        """The most tokens that one call runs, not counting loops."""
        for block in script.blocks:
            used = [token.value for token in block.body if isinstance(token.value, Symbol)]
            sizes = (self._sizes.get(symbol, 0) for symbol in used if self.is_small(symbol))
            self._sizes[block] = len(block.body) + sum(sizes)
            steps = len(block.body) + sum(self._steps.get(symbol, 0) for symbol in used)
            self._steps[block] = min(steps, LONG_RUN)
        tokens = [token for block in script.blocks for token in block.body]
        self.tokens = len(tokens)
        self.quoted = {token.value for token in tokens if token.quoted}
        self._used = {token.value for token in tokens} | {c.function for c in script.commands}
        self.byte_lengths = self._find_byte_lengths()
        """The offsets of each `text.length$` that counts bytes, even without `--strict`."""

    def is_small(self, function: Symbol, *, generously: bool = False) -> bool:
        """Whether to inline the function. A `{...}` always qualifies, as it is used only once."""
        limit = _FAIRLY_SMALL if generously else _SMALL
        return function not in self._named or self._sizes.get(function, 0) <= limit

    def steps(self, symbol: Symbol) -> int:
        """At most how many tokens one call runs, apart from loops; capped at `LONG_RUN`."""
        return self._steps.get(symbol, 0)

    @property
    def decodes_bytes(self) -> bool:
        """Whether the style tests for UTF-8's lead bytes, and so decodes characters itself."""
        return self._uses("chr.to.int$") and len(_UTF8_THRESHOLDS & self._used) > 1

    def _uses(self, name: str) -> bool:
        return self._script.symbols[name] in self._used

    def _find_byte_lengths(self) -> set[int]:
        """Find each `text.length$` whose result may reach `substring$`, which counts bytes."""
        length, substring = (self._script.symbols[n] for n in ("text.length$", "substring$"))
        if not self._uses("substring$"):
            return set()
        slicing = {substring.name}
        for block in self._script.blocks:
            if any(_name(token) in slicing for token in block.body):
                slicing.add(block.name)
        offsets = set()
        for block in self._script.blocks:
            for number, token in enumerate(block.body):
                if token.value is length:
                    following = block.body[number + 1 : number + 3]
                    may_leave = not following or following[0].quoted
                    if (block.name in slicing or may_leave) and not _is_used_up(following):
                        offsets.add(token.offset)
        return offsets


def _is_used_up(following: list[Token]) -> bool:
    """Whether a number is immediately printed, or compared with a constant."""
    match following:
        case [Token(int()), operator] if _name(operator) in ("<", ">", "="):
            return True
    return bool(following) and _name(following[0]) == "int.to.str$"


def _name(token: Token) -> str | None:
    return token.value.name if isinstance(token.value, Symbol) else None
