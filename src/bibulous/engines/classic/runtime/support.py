"""The functions that generated code calls for work that is not inlined."""

from bibulous.engines.classic import strings
from bibulous.engines.classic.program import ENTRY_MAX, GLOBAL_MAX
from bibulous.engines.classic.runtime.budget import Budget
from bibulous.engines.classic.runtime.functions import ByteFunctions
from bibulous.engines.classic.runtime.messages import Messages, Quoted
from bibulous.engines.classic.runtime.output import Output
from bibulous.hints import Any

_END_OF_ENTRY_STRING = "\x7f"


class Runtime:
    def __init__(self, functions: ByteFunctions, messages: Messages) -> None:
        self._messages = messages
        self.stack: list[object] = []
        self.output = Output()
        self.budget = Budget(self.output)
        functions.allow = self.budget.allow
        self.names = self._globals(functions)
        """The globals of the generated code."""

    def _globals(self, functions: ByteFunctions) -> dict[str, Any]:
        messages = self._messages
        by_own_name = (
            *(int, isinstance, len, next, ord, str, type, Quoted),
            *(strings.add_period, strings.substring, strings.wrap_integer),
            *(functions.change_case, functions.chr_to_int, functions.int_to_chr),
            *(functions.format_name, functions.num_names, functions.purify),
            *(functions.text_length, functions.text_prefix, functions.width),
            *(messages.fail, messages.misuse, messages.show, messages.underflow, messages.warn),
            *(self.equals, self.fit_entry, self.fit_global, self.budget.allow, self.budget.check),
            *(self.choose, self.repeat, self.assign),
        )
        return {
            "__builtins__": {},
            **{function.__name__: function for function in by_own_name},
            "byte_length": strings.text_length,
            "newline": self.output.end_line,
            "rounds": self.budget.rounds,
            "stack": self.stack,
            "write": self.output.pieces.append,
        }

    def equals(self, one: object, other: object) -> bool:
        if any(isinstance(one, kind) and isinstance(other, kind) for kind in (str, int)):
            return one == other
        wanted = "integer integer" if isinstance(one, int) else "string string"
        self._messages.misuse("=", wanted, one, other)
        return False

    def fit_entry(self, text: str) -> str:
        if len(text) > ENTRY_MAX:
            text = self._messages.cut(text, ENTRY_MAX)
        return text.partition(_END_OF_ENTRY_STRING)[0]

    def fit_global(self, text: str) -> str:
        # BibTeX copies, and so cuts, only what the style has built.
        is_built = not any(text is field for field in self.names.get("entry", ()))
        return self._messages.cut(text, GLOBAL_MAX) if len(text) > GLOBAL_MAX and is_built else text

    # `if$`, `while$` and `:=`, for functions that are passed on the real stack

    def choose(self) -> None:
        next(self.budget.rounds)
        no, yes, test = self._pop(), self._pop(), self._pop()
        if isinstance(no, Quoted) and isinstance(yes, Quoted) and isinstance(test, int):
            (yes if test > 0 else no).run()
        else:
            self._messages.misuse("if$", "integer function function", test, yes, no)

    def repeat(self) -> None:
        body, condition = self._pop(), self._pop()
        if not isinstance(body, Quoted) or not isinstance(condition, Quoted):
            self._messages.misuse("while$", "function function", condition, body)
            return
        for _ in self.budget.rounds:
            condition.run()
            if not isinstance(test := self._pop(), int):
                self._messages.misuse("while$", "integer", test)
            if not isinstance(test, int) or test <= 0:
                return
            body.run()

    def assign(self) -> None:
        variable = self._pop()
        if isinstance(variable, Quoted) and variable.assign:
            variable.assign()
        else:
            self._messages.misuse(":=", "value variable", self._pop(), variable)

    def _pop(self) -> object:
        return self.stack.pop() if self.stack else self._messages.underflow()
