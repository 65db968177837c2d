# bibulous-numeric: [1], [2], ... in order of citation.

TEMPLATES:
article = <au>, \enquote{<title>,} \emph{<journal>}[ \textbf{<volume>}][(<number>)][, <range>] (<when>).<tail>
book = [<au>|<ed>|], \emph{<title>}[, <edition.ordinal()>~ed.][, <part>] (<publisher>[, <address>], <when>).<tail>
misc = [<au>, ][\enquote{<title>}][ <howpublished>][ (<when>)].<tail>

SPECIAL-TEMPLATES:
when = [<month.monthabbrev()> ]<year>
range = <startpage>[--<endpage>]
part = [vol.~<volume>]
tail = [ <note>.]{}
