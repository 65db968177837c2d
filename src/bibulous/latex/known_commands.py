"""Commands that exporters write and LaTeX does not define: their fallbacks, and their packages."""

from bibulous.hints import NamedTuple
from bibulous.text.commands import GREEK


class KnownCommand(NamedTuple):
    """`packages` define the command. It is not exact if its `body` only resembles theirs."""

    arguments: int
    body: str
    packages: str = ""
    is_exact: bool = True


_JOURNALS = r"""aj=AJ; araa=ARA\&A; apj=ApJ; apjl=ApJL; apjlett=ApJL; apjs=ApJS; apjsupp=ApJS;
    ao=Appl.\ Opt.; applopt=Appl.\ Opt.; apss=Ap\&SS; aap=A\&A; astap=A\&A; aapr=A\&A~Rev.;
    aaps=A\&AS; azh=AZh; baas=BAAS; bac=Bull.\ Astron.\ Inst.\ Czechoslov.;
    caa=Chinese Astron.\ Astrophys.;
    cjaa=Chinese J.\ Astron.\ Astrophys.; icarus=Icarus; jcap=J.\ Cosmol.\ Astropart.\ Phys.;
    jrasc=JRASC; memras=MmRAS; mnras=MNRAS; na=New Astron.; nar=New Astron.\ Rev.;
    pra=Phys.\ Rev.\ A; prb=Phys.\ Rev.\ B; prc=Phys.\ Rev.\ C; prd=Phys.\ Rev.\ D;
    pre=Phys.\ Rev.\ E; prl=Phys.\ Rev.\ Lett.; pasa=PASA; pasp=PASP; pasj=PASJ;
    rmxaa=Rev.\ Mex.\ Astron.\ Astrofis.; qjras=QJRAS; skytel=S\&T; solphys=Sol.\ Phys.;
    sovast=Soviet Astron.; ssr=Space Sci.\ Rev.; zap=ZAp; nat=Nature; iaucirc=IAU Circ.;
    aplett=Astrophys.\ Lett.; apspr=Astrophys.\ Space Phys.\ Res.; actaa=Acta Astron.;
    bain=Bull.\ Astron.\ Inst.\ Netherlands; fcp=Fund.\ Cosmic Phys.; psj=Planet.\ Sci.\ J.;
    gca=Geochim.\ Cosmochim.\ Acta; grl=Geophys.\ Res.\ Lett.; jcp=J.\ Chem.\ Phys.;
    jgr=J.\ Geophys.\ Res.; jqsrt=J.\ Quant.\ Spectrosc.\ Radiat.\ Transfer;
    memsai=Mem.\ Soc.\ Astron.\ Italiana; nphysa=Nucl.\ Phys.\ A; physrep=Phys.\ Rep.;
    physscr=Phys.\ Scr.; planss=Planet.\ Space Sci.; procspie=Proc.\ SPIE; jaavso=JAAVSO;
    maps=Meteorit.\ Planet.\ Sci.; aas=AAS Meeting Abstracts; dps=AAS/DPS Meeting Abstracts"""
_ASTRONOMY = "aas_macros aastex aastex6 aastex61 aastex62 aastex63 aastex631 aastex7 mnras"
_AMS_FONTS = "amsfonts amssymb unicode-math"
_URL = "url hyperref"
_URLDEF = (
    r"\def\bibulousnext##1##{\def\bibulousnext####1{\def#1{##1{####1}}}\bibulousnext}\bibulousnext"
)


def _each(names: str, *definition: int | str) -> dict[str, KnownCommand]:
    return dict.fromkeys(names.split(), KnownCommand(*definition))  # type: ignore[arg-type]


def _symbols(packages: str, **characters: str) -> dict[str, KnownCommand]:
    return {
        name: KnownCommand(0, rf"\ensuremath{{{symbol}}}", packages)
        for name, symbol in characters.items()
    }


_GREEK = GREEK | {name.title(): letter.upper() for name, letter in GREEK.items()}

OF_BIBLATEX = {
    **_each("mkbibquote", 1, "``#1''"),
    **_each("mkbibemph", 1, r"\emph{#1}"),
    **_each("mkbibitalic", 1, r"\textit{#1}"),
    **_each("mkbibbold", 1, r"\textbf{#1}"),
    **_each("mkbibparens", 1, "(#1)"),
    **_each("mkbibbrackets", 1, "[#1]"),
    **_each("mkbibsuperscript", 1, r"\textsuperscript{#1}"),
    **_each("mkbibacro autocap", 1, "#1"),
    **_each("hyphen nbhyphen", 0, "-"),
    **_each("adddot isdot", 0, "."),
    **_each("addcomma", 0, ","),
    **_each("addcolon", 0, ":"),
    **_each("addspace", 0, r"\ "),
    **_each("addnbspace", 0, "~"),
    **_each("adddotspace", 0, r".\ "),
    **_each("psq", 0, r"\,sq."),
    **_each("psqq", 0, r"\,sqq."),
    **_each("pno", 0, "p."),
    **_each("ppno", 0, "pp."),
    **_each("RN", 1, r"\uppercase\expandafter{\romannumeral#1\relax}"),
    **_each("Rn", 1, r"\romannumeral#1\relax"),
    **_each("bibrangedash", 0, "--"),
    **_each("foreignlanguage", 2, "#2", "babel polyglossia"),
}
FALLBACKS = {
    **{
        name.strip(): KnownCommand(0, journal, _ASTRONOMY)
        for name, journal in (row.split("=") for row in _JOURNALS.split(";"))
    },
    **_symbols(
        _ASTRONOMY, sun="⊙", earth="⊕", arcdeg=r"^\circ", arcmin="′", arcsec="″", la="≲", ga="≳"
    ),
    **_each("micron", 0, r"\ensuremath{\mu}m", _ASTRONOMY),
    **_each("ion", 2, r"#1\,{\small#2}", _ASTRONOMY),
    # MathSciNet and zbMATH
    **_each("cprime", 0, r"\ensuremath{'}"),
    **_each("cdprime", 0, r"\ensuremath{''}"),
    **_each("Dbar", 0, r"\DJ"),
    **_each("dbar", 0, r"\dj"),
    **_each("polhk", 1, r"\k{#1}"),
    **_each("lasp", 0, "`"),
    **_each("rasp", 0, "'"),
    **_each("romsup", 1, r"\textsuperscript{#1}"),
    **_each("Bbb bold germ", 1, r"\ensuremath{\mathbf{#1}}", _AMS_FONTS, False),
    **_each("scr Cal", 1, r"\ensuremath{\mathcal{#1}}"),
    **_each("ssf", 1, r"\ensuremath{\mathsf{#1}}"),
    **_each("noopsort", 1, ""),
    # Links
    **_each("url path nolinkurl", 1, r"\texttt{#1}", _URL),
    **_each("urldef", 1, _URLDEF, _URL),
    **_each("href", 2, "#2", "hyperref"),
    **_each("doi", 1, "doi:#1", "doi"),
    **_each("texorpdfstring", 2, "#1", "hyperref"),
    # Mathematics
    **_each("text", 1, r"\textrm{#1}", "amstext amsmath"),
    **_each("operatorname", 1, r"\mathop{\mathrm{#1}}\nolimits", "amsopn amsmath"),
    **_each("boldsymbol bm", 1, r"\mbox{\boldmath$#1$}", "amsbsy bm"),
    **_each("tfrac dfrac", 2, r"\frac{#1}{#2}", "amsmath"),
    **_each("nicefrac sfrac", 2, "#1/#2", "nicefrac xfrac"),
    **_each("mathbb mathfrak mathds", 1, r"\mathbf{#1}", _AMS_FONTS, False),
    **_each("mathscr", 1, r"\mathcal{#1}", "mathrsfs unicode-math", False),
    **_symbols(_AMS_FONTS, lesssim="≲", gtrsim="≳", leqslant="≤", geqslant="≥", varnothing="∅"),
    **_symbols("mathtools", lt="<", gt=">", coloneqq="≔"),
    **_symbols("gensymb", degree=r"^\circ"),
    **_symbols("upgreek", **{f"up{name}": letter for name, letter in _GREEK.items()}),
    **_symbols("textgreek textalpha", **{f"text{n}": c for n, c in _GREEK.items() if n != "mu"}),
    # biblatex and csquotes
    **_each("enquote textquote", 1, "``#1''", "csquotes"),
    **OF_BIBLATEX,
    # Others
    **_each("euro", 0, r"\texteuro", "eurosym"),
    **_each("BibTeX", 0, r"\textsc{Bib}\TeX"),
    **_each("xspace", 0, r"\ ", "xspace"),
    **_each(
        "h", 1, r"\leavevmode{\ooalign{\hidewidth\raise1.2ex\hbox{\tiny?}\hidewidth\cr#1}}", "t5enc"
    ),
    **_each("horn", 1, r"#1\kern-.15em\raise-.25ex\hbox{'}\kern-.1em\relax", "t5enc"),
}

T1_COMMANDS = {
    **dict.fromkeys("ĄąĘęĮįŲųǪǫ˛", "k"),
    **dict(zip("ÐðÞþĐđŊŋ", "DH dh TH th DJ dj NG ng".split(), strict=True)),
    **dict(
        zip(
            "«»‹›", "guillemetleft guillemetright guilsinglleft guilsinglright".split(), strict=True
        )
    ),
    "‚": "quotesinglbase",
    "„": "quotedblbase",
}
"""Characters that LaTeX defines by a command which its default font encoding, OT1, lacks."""
T1_ONLY = frozenset({*T1_COMMANDS.values(), "guillemotleft", "guillemotright", "textquotedbl"})

_PACKAGES = {
    "siunitx": "SI si num qty unit ang SIrange",
    "mhchem": "ce",
    "chemformula": "ch",
    "xcolor": "textcolor color colorbox",
    "graphicx": "includegraphics rotatebox scalebox",
    "amsmath": "binom eqref overset underset xrightarrow lvert rvert substack",
    "amssymb": "square checkmark blacksquare nexists therefore varkappa nmid rtimes ltimes",
    "natbib": "citep citet citeauthor citeyear",
    "listings": "lstinline",
    "soul": "hl ul so",
    "ulem": "uline sout",
    "babel": "selectlanguage glqq grqq",
    "tipa": "textipa textschwa",
    "braket": "bra ket braket",
    "hologo": "hologo",
    "metalogo": "XeTeX XeLaTeX LuaTeX LuaLaTeX",
    "mflogo": "MF MP",
    "wasysym": "permil",
    "gensymb": "celsius ohm micro",
}


def package_of(command: str) -> str | None:
    """A package that defines this command, given without its backslash."""
    listed = (package for package, names in _PACKAGES.items() if command in names.split())
    known = FALLBACKS[command].packages.split() if command in FALLBACKS else ()
    return next(listed, None) or next(iter(known), None)
