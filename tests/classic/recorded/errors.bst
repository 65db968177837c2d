% Every kind of error that BibTeX recovers from.
ENTRY {title note} {} {label}
INTEGERS {i} STRINGS {s}
READ

FUNCTION {line} { write$ newline$ }
FUNCTION {underflow} { pop$ "a" * "b" * line swap$ duplicate$ + int.to.str$ line }
FUNCTION {wrong.types}
{ #1 "a" + int.to.str$ line
  #1 "a" = int.to.str$ line
  note "x" * "y" * line
  "a" { "yes" line } { "no" line } if$
  #7 text.length$ "!" * line
  "text" 'i := i int.to.str$ line
  #1 'title :=
}
FUNCTION {uneven} { title empty$ { "one" } { "one" "two" } if$ line line }
FUNCTION {handed} { #1 i > { { "late" } } { 'cite$ } if$ #1 swap$ 'skip$ if$ line }
FUNCTION {outside} { "kept" title cite$ line }
FUNCTION {typos} { "a"b #x "c" unknown typos 'unknown line "open
}
FUNCTION {left.over} { "unused" #1 }

EXECUTE {underflow}
ITERATE {wrong.types}
ITERATE {uneven}
ITERATE {handed}
EXECUTE {outside}
EXECUTE {typos}
EXECUTE {left.over}

EXECUTE {nowhere}
EXECUTE {typos}

FUNCTION {bodiless} "the brace is missing" }

FUNCTION {borrows} { "the first body, that of line, runs" bodiless }
EXECUTE {borrows}

FUNCTION {last} { #2147483647 #1 + int.to.str$ line "never ended by newline$" write$ }
EXECUTE {last}
