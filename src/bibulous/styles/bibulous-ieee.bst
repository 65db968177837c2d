# bibulous-ieee: the IEEE reference style, numbered in order of citation
#
# <name> is a field, or a variable from SPECIAL-TEMPLATES. [a|b] prints the first cell whose
# variables all have values, or nothing. A line that ends in three dots goes on in the next.

TEMPLATES:
# <ending> has the item's last period, and the links.
article = [<who>, ][<quoted> ][\emph{<journal>}[, vol.~<volume>][, no.~<number>][, <page_span>]...
    [, <when>][, Art. no.~<eid>]|<arxiv_id.exists(when)>|<arxiv_id.exists("preprint")>|]<ending>
book = [<who>, ]\emph{<title>}[<book_details>][<imprint_text>]<ending>
inbook = [<who>, ][<quoted> in \emph{<booktitle>}|\emph{<title>}|][<book_details>]...
    [<imprint_text>][, <book_part>][, <page_span>]<ending>
incollection = [<who>, ]<quoted> in \emph{<booktitle>}[<book_details>]...
    [<imprint_text>][, <book_part>][, <page_span>]<ending>
inproceedings = [<who>, ]<quoted> in \emph{<booktitle>}[<book_details>][, <address>][, <when>]...
    [, <page_span>]<ending>
proceedings = book
manual = [<who>, ]\emph{<title>}[<book_details>][<issued_by>]<ending>
phdthesis = [<who>, ]<quoted> [<type>|Ph.D. dissertation], <at_school><ending>
mastersthesis = [<who>, ]<quoted> [<type>|M.S. thesis], <at_school><ending>
thesis = [<who>, ]<quoted> [<type>|thesis], <at_school><ending>
techreport = [<who>, ]<quoted> [<issuing_body>, ][<address>, ][<type>|<option.report>]...
    [~<number>][, <when>]<ending>
patent = [<who>, ]<quoted> [<type>|Patent][~<number>][, <when>]<ending>
software = [<who>, ]\emph{<title>}[, version~<version>][<issued_by>]<ending>
dataset = [<who>, ]<quoted> data set[, version~<version>][<issued_by>]<ending>
unpublished = [<who>, ]<quoted> [<when>, ]unpublished<ending>
# A title's closing mark stands inside its quotes, so it depends on whether anything follows.
misc = [[[<who>, ][<quoted> ]<facts.trim()>. |[<who>, ]\enquote{<title_sc>.} |<who>. ]...
    [<closing>]|<key>.|]
booklet = misc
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
series = <maintitle>
date_parts = <date.split(/).0.split(-)>
year = <date_parts.0>
month = <date_parts.1>
day = <date_parts.2.remove_leading_zeros()>
# biblatex's keywords for types, in words.
type = <type.0:5.if_str_equal(patent, "Patent", type).replace(resreport,Research report)>
type = <type.0:5.if_str_equal(patreq, "Patent application", type)>
type = <type.replace(phdthesis,Ph.D. dissertation).replace(mathesis,M.S. thesis)>
type = <type.replace(techreport,Tech. Rep.)>

# An eprint that names no archive is arXiv's, unless the work has appeared elsewhere.
eprint_home = [<archiveprefix>|<eprinttype>|<journal>|<booktitle>|arXiv]
arxiv_id = <eprint_home.lower().if_str_equal(arxiv, eprint, "").replace(arXiv:,)>

# Sentence case is for English titles. Braces in a title protect its capitals.
not_english = <langid.replace(english,).replace(american,).replace(british,)>
title_sc = [<not_english.exists(title)>|<title.sentence_case(:?!)>]
quoted = \enquote{<title_sc>,}

# Who made it. <a.exists(b)> is b if a has a value, so that nobody is named twice.
people = [<authorlist>|<editorlist>]
org = [<institution>|<organization>]
who = [<au>|<ed>|<org>]
issuing_body = <people.exists(org)>

# Where and when it appeared. Each part brings its comma, and .trim() drops the first.
when = [<month.monthabbrev(.)>[ <day>,] <year>|<year>|<month.monthabbrev(.)>]
page_span = [<endpage.exists("pp.")>|p.]~<pages.page_range()>
nth_edition = <edition.ordinal().lower().split( ed).0>~ed.   # from 2, Second or 2nd edition
book_details = [ (<series>[ <number>])][, vol.~<volume>][, <nth_edition>][, <au.exists(ed)>]
book_part = [<type.lower()>|ch.]~<chapter>
press = [<publisher>|<issuing_body>]
imprint_text = [. [<address>: ]<press>|. <address>][, <year>]
issued_by = [, <howpublished>][, <issuing_body>][, <publisher>][, <address>][, <when>]
at_school = <school>[, <address>][, <when>]

# What ends every item. A URL is for works without a DOI.
identifiers = [, \href{https://arxiv.org/abs/<arxiv_id>}{\emph{arXiv:<arxiv_id>}}]...
    [, doi:~\href{<doi>}{\nolinkurl{<doi>}}]
facts = [<issued_by>][<identifiers>]
seen = <urldate.split(-)>
seen_on = [<seen.1.monthabbrev(.)> <seen.2.remove_leading_zeros()>, <seen.0>|<urldate>]
best_link = [<doi.exists("doi")>|url]
web_page = <best_link.if_str_equal(url, url, "")>
closing = [<note>. ][Accessed: <seen_on>. ][<option.online>. Available: \url{<web_page>}]
ending = [<identifiers>]. [<closing>]

citelabel = None   # LaTeX numbers the items

OPTIONS:
locale = en   # for months and ordinals
# Up to six people are all named. Of more, only the first.
maxauthors = 6
minauthors = 1
maxeditors = 6
mineditors = 1
etal_message = ~\emph{et~al.}
edmsg1 = , Ed.
edmsg2 = , Eds.
# Words of this style's own. In an option, brackets are plain text.
online = [Online]
report = Tech. Rep.
