# Lists works by author. A style that extends this one chooses the alphabet.

TEMPLATES:
book = <au>: \emph{<title>} (<year>).
article = <au>: <title>. \emph{<journal>} (<year>).

SPECIAL-TEMPLATES:
sortkey = <au> <year>

OPTIONS:
namelist_format = last_name_first
use_firstname_initials = False
bibitemsep = 0pt
