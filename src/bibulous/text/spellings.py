"""LaTeX spellings, which need no package, for the characters that pdfLaTeX has no definition of."""

import unicodedata
from functools import lru_cache

from bibulous.hints import NamedTuple
from bibulous.text.commands import GREEK, escape
from bibulous.text.letters import ACCENTS, is_mark, is_predefined, spell


class Spelling(NamedTuple):
    latex: str
    is_exact: bool = True
    """False if it only resembles the character, or leaves an accent out."""


def _pairs(table: str) -> dict[str, str]:
    return {row[0]: row[1:] for row in table.split()}


_CAPITALS = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
"""Greek letters for which TeX uses the Latin ones."""

MATH = {
    **{letter: f"\\{name}" for name, letter in GREEK.items()},
    **{letter.upper(): f"\\{name.title()}" for name, letter in GREEK.items()},
    **{letter: rf"\mathrm{{{latin}}}" for letter, latin in _CAPITALS.items()},
    **_pairs(r"""
        ε\varepsilon ϵ\epsilon ϑ\vartheta φ\varphi ϕ\phi ϖ\varpi ϱ\varrho ϒ\Upsilon µ\mu Ω\Omega
        −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∙\bullet ∗\ast ∘\circ ⋆\star ∕/ ∖\setminus ∶:
        ≤\leq ≥\geq ≠\neq ≈\approx ≃\simeq ≅\cong ≡\equiv ∼\sim ∝\propto ≪\ll ≫\gg ≍\asymp ≐\doteq
        ≺\prec ≻\succ ⪯\preceq ⪰\succeq ≢\not\equiv ≔:= ∣\mid ∥\parallel ⊥\perp ⟂\perp ⊤\top
        ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊑\sqsubseteq ⊒\sqsupseteq
        ∪\cup ∩\cap ⊓\sqcap ⊔\sqcup ⊎\uplus ∧\wedge ∨\vee ⊢\vdash ⊣\dashv ⊨\models ⊧\models
        ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot ☉\odot ♁\oplus ≀\wr ⋈\bowtie ⋄\diamond
        ∀\forall ∃\exists ∅\emptyset ∞\infty ∂\partial ∇\nabla ∆\Delta √\surd ∠\angle
        ∑\sum ∏\prod ∐\coprod ∫\int ∬\int\!\!\int ∮\oint ⋂\bigcap ⋃\bigcup ⋀\bigwedge ⋁\bigvee
        ℏ\hbar ℓ\ell ℘\wp ℜ\Re ℑ\Im ℵ\aleph ′{}^\prime ″{}^{\prime\prime} ‴{}^{\prime\prime\prime}
        →\rightarrow ←\leftarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ↕\updownarrow ↦\mapsto
        ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow ⇌\rightleftharpoons
        ⟶\longrightarrow ⟵\longleftarrow ⟷\longleftrightarrow ⟹\Longrightarrow ⟼\longmapsto
        ⟺\Longleftrightarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow ↪\hookrightarrow
        ↩\hookleftarrow ⇀\rightharpoonup ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor ⟨\langle ⟩\rangle
        ⋯\cdots ⋮\vdots ⋱\ddots △\bigtriangleup ▽\bigtriangledown ◁\triangleleft ▷\triangleright
        ♭\flat ♮\natural ♯\sharp ♣\clubsuit ♢\diamondsuit ♡\heartsuit ♠\spadesuit ○\bigcirc
        ≲\mathrel{\raise.4ex\hbox{$<$}\kern-.78em\lower.6ex\hbox{$\sim$}}
        ≳\mathrel{\raise.4ex\hbox{$>$}\kern-.78em\lower.6ex\hbox{$\sim$}}
        ⩽\leq ⩾\geq ≦\leq ≧\geq
    """),
}
"""What a character is in mathematics."""

_TEXT = {
    **dict.fromkeys("\u200b", r"\hspace{0pt}"),
    **dict.fromkeys("\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u034f", ""),
    **dict.fromkeys("\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufe0e\ufe0f", ""),
    **dict.fromkeys("\u2000\u2002\u2004\u2005\u2007\u2028\u2029\u3000\x85", r"\ "),
    **dict.fromkeys("\u2006\u2008\u2009\u200a\u202f\u205f", r"\,"),
    **dict.fromkeys("\u2001\u2003", r"\quad"),
    **_pairs(r"""
        ⁃- ⸺------ ‛` ‟`` ʻ` ʼ' ʹ\ensuremath{'} ʺ\ensuremath{''} ˊ\'{} ˋ\`{} ˉ\={} ˚\r{}
        ‧\ensuremath{\cdot}
        。. 、, ħ\leavevmode\rlap{\kern-.05em\raise.05ex\hbox{\={}}}h
        Ħ\leavevmode\rlap{\raise.55ex\hbox{--}}\rlap{\kern.25em\raise.55ex\hbox{--}}H
        ŧ\leavevmode\rlap{-}t Ŧ\leavevmode\rlap{\kern.2em\raise.2ex\hbox{-}}T ɨ\leavevmode\rlap{-}i
        ʉ\leavevmode\rlap{--}u ■\rule{1ex}{1ex} ▪\rule{.7ex}{.7ex} ●\ensuremath{\bullet}
        □\leavevmode\frame{\rule{0pt}{1.2ex}\kern1.2ex}
    """),
}
_SIMILAR = _pairs(r"""
    ʿ` ʾ' ʽ` ˈ' ˮ'' ː: əe ɛ\ensuremath{\varepsilon} ɔo Ɔ{O} ƏE ƐE ɑa ɡg
    ɓb ɗd ƙk
    ĸk ƶz ƀb ƚl Ɖ\DJ ★\ensuremath{\star} ☆\ensuremath{\star} ✓\ensuremath{\surd}
    ♦\ensuremath{\diamondsuit}
    ♥\ensuremath{\heartsuit} ◊\ensuremath{\diamondsuit} ⇄\ensuremath{\rightleftharpoons}
    ⇆\ensuremath{\rightleftharpoons} ₹Rs ₽RUB 「`` 」'' 『`` 』'' 《`` 》'' 【[ 】] ─--
    ➔\ensuremath{\rightarrow}
""")
_SHIFTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_ALPHABETS = {
    "DOUBLE-STRUCK": r"\ifdefined\mathbb\mathbb{%s}\else\mathbf{%s}\fi",
    "SCRIPT CAPITAL": r"\mathcal{%s}",
    "BOLD": r"\mathbf{%s}",
}
_ABOVE = 230
"""Unicode's class for the accents that are set above their letter."""
_ACCENT_COMMANDS = {mark: name for name, mark in ACCENTS.items()} | {"\u0305": "="}


@lru_cache(maxsize=1000)
def spelling_of(letter: str) -> Spelling | None:
    """For one character, with any combining marks. None if LaTeX cannot print the like of it."""
    if letter.isascii():
        return Spelling(escape(letter))
    if letter in _TEXT:
        return Spelling(_TEXT[letter])
    if letter in MATH and not (len(letter) == 1 and is_predefined(letter)):
        return Spelling(rf"\ensuremath{{{MATH[letter]}}}")
    if letter in _SIMILAR:
        return Spelling(_SIMILAR[letter], is_exact=False)
    if len(letter) == 1 and is_predefined(letter):
        return Spelling(spell(letter) or letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if marks or base != letter:
        return _accented(base, marks)
    return _compatible(letter)


def _accented(base: str, marks: list[str]) -> Spelling | None:
    if base in MATH and not base.isascii():  # Greek: mathematics has an acute accent of its own.
        is_acute = marks == [ACCENTS["'"]]
        symbol = rf"\acute{{{MATH[base]}}}" if is_acute else MATH[base]
        return Spelling(rf"\ensuremath{{{symbol}}}", is_acute or not marks)
    plain = None if is_mark(base) else spelling_of(base)
    if plain is None:
        return None
    known = [mark for mark in marks if mark in _ACCENT_COMMANDS]
    above = [_ACCENT_COMMANDS[mark] for mark in known if unicodedata.combining(mark) == _ABOVE]
    others = [_ACCENT_COMMANDS[mark] for mark in known if unicodedata.combining(mark) != _ABOVE]
    text = f"\\{base}" if above and base in "ij" else plain.latex
    text = text[1:-1] if text.startswith("{") else text  # An accent needs a bare letter.
    for accent in above[:1]:
        text = f"\\{accent}{{{text}}}"
    for accent in above[1:]:  # LaTeX would set a second accent beside the first.
        height = ".9ex" if base.isupper() else ".45ex"
        top = rf"\hidewidth\raise{height}\hbox{{\{accent}{{}}}}\hidewidth"
        text = rf"\leavevmode{{\ooalign{{{top}\cr{text}}}}}"
    for accent in others:
        text = f"\\{accent}{{{text}}}"
    return Spelling(text, plain.is_exact and known == marks)


def _compatible(character: str) -> Spelling | None:
    """A character that Unicode defines as a variant of others, such as `₂`, `⅓` or `ℝ`."""
    kind, *codes = unicodedata.decomposition(character).split() or [""]
    parts = [spelling_of("/" if code == "2044" else chr(int(code, 16))) for code in codes]
    if not parts or None in parts:
        return None
    text = "".join(
        part.latex if len(part.latex) == 1 else f"{{{part.latex}}}" for part in parts if part
    )
    if kind in _SHIFTS:
        return Spelling(f"{_SHIFTS[kind]}{{{text}}}")
    if kind == "<font>" and text.isalnum():
        name = unicodedata.name(character)
        alphabet = next((form for word, form in _ALPHABETS.items() if word in name), "%s")
        return Spelling(rf"\ensuremath{{{alphabet.replace('%s', text)}}}", "FRAKTUR" not in name)
    return Spelling(f"({text})" if kind == "<circle>" else text)
