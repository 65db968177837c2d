"""URLs and DOIs without LaTeX, as in `text/urls.py`."""

from bibulous.engines.template.to_bst.library.alphabet import in_small_letters
from bibulous.engines.template.to_bst.library.latex import command_at

_TILDES = r"""{\~{}} {~} \~{} \~ {$\sim$} $\sim$ ${\sim}$ {\textasciitilde} \textasciitilde{}
    \textasciitilde""".split()
NAMED_CHARACTERS = {
    "textunderscore": "_",
    "textless": "<",
    "textgreater": ">",
    "textbar": "|",
    "textasciicircum": "^",
    **{special: special for special in "_%#&$"},
}


def op_as_url(url: str) -> str:
    """A field as the argument of a command for URLs."""
    if "\\" not in url and "{" not in url:
        return url
    url = _unwrapped(url).replace("\\textasciitilde ", "~")
    for tilde in _TILDES:
        url = url.replace(tilde, "~")
    url = _without_escapes(url.replace("$<$", "<").replace("$>$", ">"))
    return url if "\\" in url else url.replace("{", "").replace("}", "")


def _unwrapped(url: str) -> str:
    name = command_at(url, 0)
    if url[0] != "\\" or name not in ("url", "path", "nolinkurl", "verb"):
        return url
    argument = url[1 + len(name) :]
    is_whole = argument[0] + argument[-1] in ("{}", "||", "!!", "++")
    return argument[1:][:-1] if is_whole else url


def _without_escapes(url: str) -> str:
    url, at = url.replace("\\textbackslash{}", "\\").replace("\\textbackslash", "\\"), 0
    while (at := url.find("\\", at)) >= 0:
        start = at + 1 if url[at + 1] == "\\" else at
        name = command_at(url, start)
        if character := NAMED_CHARACTERS.get(name, ""):
            rest = url[start + 1 + len(name) :]
            url = url[:at] + character + (rest.removeprefix("{}").lstrip() if name[1] else rest)
        at += 1
    return url


def op_as_doi(text: str) -> str:
    """A DOI without doi: or a resolver's URL before it."""
    doi = op_as_url(text)
    while (size := _prefix_length(in_small_letters(doi[:24]))) > 0:
        doi = doi[size:].lstrip()
    return doi


def _prefix_length(start: str) -> int:
    if start[:4] == "doi:":
        return 4
    host = start.removeprefix("https://").removeprefix("http://")
    host = host.removeprefix("dx.").removeprefix("www.")
    return len(start) - len(host) + 8 if host[:8] == "doi.org/" else 0


def op_as_doi_url(text: str) -> str:
    doi = op_as_doi(text)
    return doi if "://" in doi[:8] else "https://doi.org/" + doi


def missing_link(text: str, doi: str, url: str) -> str:
    """A link to the DOI, else to the URL. Nothing if the text shows either already."""
    if url in text if url else not doi:
        return ""
    shown = in_small_letters(op_as_url(text))
    for link in [op_as_doi(doi), op_as_url(url)]:
        if link and in_small_letters(link) in shown:
            return ""
    link = op_as_doi_url(doi) if doi else op_as_url(url)
    return link and "\\url{" + link + "}"
