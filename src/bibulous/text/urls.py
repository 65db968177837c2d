"""URLs and DOIs, without the LaTeX that exporters put into them."""

import re

DOI_PREFIX = r"doi:\s*|(?:https?://)?(?:dx\.|www\.)?doi\.org/"

_NAMED = {"underscore": "_", "less": "<", "greater": ">", "bar": "|", "asciicircum": "^"}
_WORD = "|".join(_NAMED)
_SPELLED = (
    rf"\$(?:([<>])|\\([_%#&]))\$|(?:\\textbackslash(?:\{{\}})?|\\)\\?([_%#&$])"
    rf"|\\text({_WORD})(?:\{{\}}| )?"
)
_IN_TEXT_AS = {
    **{special: f"\\{special}" for special in "_%#&$"},
    **{special: rf"{{\text{word}}}" for word, special in _NAMED.items() if special != "_"},
    "~": r"{\textasciitilde}",
}
_TILDE = (
    r"\{~\}|\{\\~\{\}\}|\\~(?:\{\})?|\{\$\\sim\$\}|\$\\sim\$|\$\{\\sim\}\$"
    r"|\{\\textasciitilde\}|\\textasciitilde(?:\{\}| )?"
)
_WRAPPED = r"\\(?:url|path|nolinkurl|verb)(?:\{(?P<braced>.*)\}|([|!+])(?P<delimited>.*)\2)"
# Persian and other scripts spell with the two joiners.
_INVISIBLE = r"[\xad\u200b\u200e\u200f\u2060\ufeff]|(?<![^\0-\x7f])[\u200c\u200d]+"
_BARE_URL = r"(?:\b(?:https?|ftp)://|\bwww\.)\S+"


def has_latex(url: str) -> bool:
    return "\\" in url or "{" in url or "$<$" in url or "$>$" in url


def unescape_url(url: str) -> str:
    r"""A field as `\url` wants it: without a `\url{...}` of its own, and with `_` for `\_`."""
    if not has_latex(url):
        return url
    if wrapped := re.fullmatch(_WRAPPED, url):
        url = wrapped["braced"] or wrapped["delimited"] or ""
    url = re.sub(_SPELLED, _special_character, re.sub(_TILDE, "~", url))
    # What braces remain only protect letter case, unless they belong to some other command.
    return url if "\\" in url else url.replace("{", "").replace("}", "")


def _special_character(spelled: re.Match[str]) -> str:
    word = "".join(filter(None, spelled.groups()))
    return _NAMED.get(word, word)


def escape_url(url: str) -> str:
    """A URL as running text, for any font encoding. The braces keep styles from changing them."""
    return re.sub(r"[_%#&$~^<>|]", lambda special: _IN_TEXT_AS[special[0]], unescape_url(url))


def escape_bare(text: str, specials: str = "%#") -> str:
    """Put a backslash before each of these that has none. The default two break an argument."""
    has_any = any(special in text for special in specials)
    return re.sub(rf"(?<!\\)[{specials}]", r"\\\g<0>", text) if has_any else text


def without_invisibles(url: str) -> str:
    """Without the characters that web pages put into a URL so that it can break."""
    return url if url.isascii() else re.sub(_INVISIBLE, "", url).strip()


def with_real_tildes(text: str) -> str:
    r"""Replace each imitation of a tilde, such as `$\sim$`, in the URLs of running text."""
    if "\\" not in text:
        return text
    return re.sub(_BARE_URL, lambda url: re.sub(_TILDE, r"\\textasciitilde{}", url[0]), text)


def bare_doi(doi: str) -> str:
    """A DOI without `doi:` or a resolver's URL before it."""
    return re.sub(rf"(?i)^(?:{DOI_PREFIX})+", "", unescape_url(doi))


def doi_url(doi: str) -> str:
    doi = bare_doi(doi)
    return doi if "://" in doi[:8] else f"https://doi.org/{doi}"


def percent_encoded(url: str) -> str:
    """A URL with only the characters that a link may contain. Existing escapes stay."""
    if not url.isascii():
        url = re.sub(r"(?i)(?<=^http://)[^/?#]+|(?<=^https://)[^/?#]+", _ascii_host, url)
    return re.sub(
        r"[^-\w.~:/?#@!$&'()*+,;=%]+",
        lambda unsafe: "".join(f"%{byte:02X}" for byte in unsafe[0].encode()),
        url,
        flags=re.ASCII,
    )


def _ascii_host(host: re.Match[str]) -> str:
    try:
        return host[0].encode("idna").decode()
    except UnicodeError:
        return host[0]
