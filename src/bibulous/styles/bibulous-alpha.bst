# bibulous-alpha: labels such as [GKP94] from names and year, sorted by label
#
# <name> is a field, or a variable from SPECIAL-TEMPLATES. [a|b] prints the first cell whose
# variables all have values, or nothing. A line that ends in three dots goes on in the next.

TEMPLATES:
# Each sentence brings its own period, which is dropped after a ".", "?" or "!".
article = [<who>. ][<title>. ]...
    [\emph{<journal>}[, <in_journal>]|<arxiv_id.exists("Preprint")>|][, <when>]. [<closing>]
book = [<who>. ]\emph{<title>}[<book_details>]. [<issued_by.trim()>. ][<closing>]
inbook = [<who>. ][<title>. In \emph{<booktitle>}|\emph{<title>}|][<book_details>]...
    [, <book_part>][, <page_span>]. [<issued_by.trim()>. ][<closing>]
incollection = [<who>. ]<title>. In \emph{<booktitle>}[<book_details>]...
    [, <book_part>][, <page_span>]. [<issued_by.trim()>. ][<closing>]
inproceedings = incollection
proceedings = book
manual = book
phdthesis = [<who>. ]\emph{<title>}. [<type>|PhD thesis], <at_school>. [<closing>]
mastersthesis = [<who>. ]\emph{<title>}. [<type>|Master's thesis], <at_school>. [<closing>]
thesis = [<who>. ]\emph{<title>}. [<type>|Thesis], <at_school>. [<closing>]
techreport = [<who>. ]<title>. [<type>|Technical report][~<number>][<issued_by>]. [<closing>]
patent = [<who>. ]<title>. [<type>|Patent][~<number>][, <holder>][, <when>]. [<closing>]
software = [<who>. ]\emph{<title>}. Software[, version~<version>][<issued_by>]. [<closing>]
dataset = [<who>. ]\emph{<title>}. Data set[, version~<version>][<issued_by>]. [<closing>]
misc = [[<who>. ][<title>. ][<issued_by.trim()>. ][<closing>]|\url{<doi>}|\url{<url>}|<key>.|]
booklet = misc
unpublished = misc
online = misc

# Other names for the types above.
conference = inproceedings
collection = book
mvbook = book
mvcollection = book
periodical = book
report = techreport
electronic = online
www = online

SPECIAL-TEMPLATES:
# biblatex's names for fields. An entry's own field wins, unless the definition mentions it.
title = <title>[: <subtitle>]
booktitle = <booktitle>[: <booksubtitle>]
journal = <journaltitle>
address = <location>
school = <institution>
pages = <eid>
series = <maintitle>
primaryclass = <eprintclass>
date_parts = <date.split(/).0.split(-)>
year = <date_parts.0>
month = <date_parts.1>
day = <date_parts.2.remove_leading_zeros()>
# biblatex's keywords for types, in words.
type = <type.0:5.if_str_equal(patent, "Patent", type).replace(resreport,Research report)>
type = <type.0:5.if_str_equal(patreq, "Patent application", type)>
type = <type.replace(phdthesis,PhD thesis).replace(mathesis,Master's thesis)>
type = <type.replace(techreport,Technical report)>

# An eprint that names no archive is arXiv's, unless the work has appeared elsewhere.
eprint_home = [<archiveprefix>|<eprinttype>|<journal>|<booktitle>|arXiv]
arxiv_id = <eprint_home.lower().if_str_equal(arxiv, eprint, "").replace(arXiv:,)>
arxiv_note = \href{https://arxiv.org/abs/<arxiv_id>}{arXiv:<arxiv_id>}...
    [ {\makeopenbracket}<primaryclass>{\makeclosebracket}]

# Who made it. <a.exists(b)> is b if a has a value, so that nobody is named twice.
people = [<authorlist>|<editorlist>]
org = [<institution>|<organization>]
who = [<au>|<ed>|<org>]
issuing_body = <people.exists(org)>
edited_by = <au.exists(editorlist).format_authorlist()>
translated_by = <translator.format_authorlist()>

# Where and when it appeared. Each part brings its comma, and .trim() drops the first.
when = [<month.monthname()>[ <day>,] <year>|<year>|<month.monthname()>]
page_span = [<endpage.exists("pp.")>|p.]~<pages.page_range()>
in_journal = [<volume>[(<number>)][:<pages.page_range()>]|no.~<number>[, <page_span>]|<page_span>]
nth_edition = <edition.ordinal().lower().split( ed).0>~ed.   # from 2, Second or 2nd edition
in_series = [vol.~<volume>[ of <series>]|no.~<number>[ in <series>]|<series>]
book_details = [, edited by <edited_by>][, translated by <translated_by>]...
    [, <nth_edition>][, <in_series>]
book_part = [<type.lower()>|chapter]~<chapter>
issued_by = [, <howpublished>][, <issuing_body>][, <publisher>][, <address>][, <when>]
at_school = <school>[, <address>][, <when>]

# What ends every item, before the link that show_urls adds.
seen = <urldate.split(-)>
seen_on = [<seen.1.monthname()> <seen.2.remove_leading_zeros()>, <seen.0>|<urldate>]
closing = [<note>. ][<arxiv_note>. ][Accessed <seen_on>.]

# <citealpha> takes its letters from the people, or else from the key. Entries that share it get
# a, b, c, and .uniquify() sees to it that the result is no other entry's label.
key = [<org>|<title>]
lettered = <citealpha>[<citealpha.letter_suffix()>]
citelabel = <lettered.uniquify(a)>
sortkey = <citealpha> [<people.0.last>] [<year>] [<title>]

OPTIONS:
locale = en   # for sorting, months and ordinals
show_urls = True
edmsg1 = , editor
edmsg2 = , editors
etal_message = ~et~al.
