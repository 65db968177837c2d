# A glossary. Entry types and fields are whatever the style says they are.

TEMPLATES:
term = <meaning>.[ Compare \emph{<compare>}.]
acronym = Short for \emph{<long>}[: <meaning>].

SPECIAL-TEMPLATES:
citelabel = <name>
sortkey = <name>
