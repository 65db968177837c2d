# bibulous-authoryear: Einstein (1905a) in the Harvard manner, with natbib or without
#
# <name> is a field, or a variable from SPECIAL-TEMPLATES. [a|b] prints the first cell whose
# variables all have values, or nothing. A line that ends in three dots goes on in the next.

TEMPLATES:
# Each sentence brings its own period, which is dropped after a ".", "?" or "!".
article = <opening> [<title>. ]...
    [\emph{<journal>}[, <in_journal>]|<arxiv_id.exists("Preprint")>|]. [<closing>]
book = <opening> \emph{<title>}[<book_details>]. [<issued_by.trim()>. ][<closing>]
inbook = <opening> [<title>. In \emph{<booktitle>}|\emph{<title>}|][<book_details>]...
    [, <book_part>][, <page_span>]. [<issued_by.trim()>. ][<closing>]
incollection = <opening> <title>. In \emph{<booktitle>}[<book_details>]...
    [, <book_part>][, <page_span>]. [<issued_by.trim()>. ][<closing>]
inproceedings = incollection
proceedings = book
manual = book
phdthesis = <opening> \emph{<title>}. [<type>|PhD thesis], <at_school>. [<closing>]
mastersthesis = <opening> \emph{<title>}. [<type>|Master's thesis], <at_school>. [<closing>]
thesis = <opening> \emph{<title>}. [<type>|Thesis], <at_school>. [<closing>]
techreport = <opening> <title>. [<type>|Technical report][~<number>][<issued_by>]. [<closing>]
patent = <opening> <title>. [<type>|Patent][~<number>][, <holder>]. [<closing>]
software = <opening> \emph{<title>}. Software[, version~<version>][<issued_by>]. [<closing>]
dataset = <opening> \emph{<title>}. Data set[, version~<version>][<issued_by>]. [<closing>]
misc = <opening> [<title>. ][<issued_by.trim()>. ][<closing>]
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
who = [<au>|<ed>|<org>|<key>|Anonymous]
issuing_body = <people.exists(org)>
editor_name.n = [<editorlist.n.first.initial()>. ][<editorlist.n.middle.initial()>. ]...
    [<editorlist.n.prefix> ]<editorlist.n.last>[, <editorlist.n.suffix>]
all_editors = <editor_name.0>, ...,{ and }<editor_name.N>
edited_by = <au.exists(all_editors)>

# Where it appeared. Each part brings its comma, and .trim() drops the first.
page_span = [<endpage.exists("pp.")>|p.]~<pages.page_range()>
in_journal = [<volume>[(<number>)][:<pages.page_range()>]|no.~<number>[, <page_span>]|<page_span>]
nth_edition = <edition.ordinal().lower().split( ed).0>~ed.   # from 2, Second or 2nd edition
in_series = [vol.~<volume>[ of <series>]|no.~<number>[ in <series>]|<series>]
book_details = [, edited by <edited_by>][, <nth_edition>][, <in_series>]
book_part = [<type.lower()>|chapter]~<chapter>
issued_by = [, <howpublished>][, <issuing_body>][, <publisher>][, <address>]
at_school = <school>[, <address>]

# What ends every item, before the link that show_urls adds.
seen = <urldate.split(-)>
seen_on = [<seen.1.monthname()> <seen.2.remove_leading_zeros()>, <seen.0>|<urldate>]
closing = [<note>. ][<arxiv_note>. ][Accessed <seen_on>.]

# natbib reads a label as Short(Year)Long. Works that would be cited alike get a, b, c.
family.n = [<people.n.prefix> ]<people.n.last>
all_names = <family.0>, ...,{ and }<family.N>
first_only = <family.0>, ..., <family.0>   # a loop that is cut short ends with etal_message
cited_as = [<family.len().if_str_equal(2, all_names, first_only)>|{<who>}]
cited_work = <cited_as> [<year>]
cited_year = [<year>[<cited_work.letter_suffix()>]|n.d.[-<cited_work.letter_suffix()>]]
citelabel = <cited_as>(<cited_year>)[<all_names>]
# Two spaces part the names, so that "Ash, A." with co-authors comes before "Ash, A. B."
sortkey = [<people.0>  ...  <people.N>|<who>] [<year>|0] [<title>]
opening = <who> (<cited_year>).

OPTIONS:
locale = en   # for sorting, months and ordinals
show_urls = True
namelist_format = last_name_first
edmsg1 = , ed.
edmsg2 = , eds.
etal_message = ~et~al.
