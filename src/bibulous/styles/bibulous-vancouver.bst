# bibulous-vancouver: the Vancouver (NLM) style of medical journals, in order of citation
#
# <name> is a field, or a variable from SPECIAL-TEMPLATES. [a|b] prints the first cell whose
# variables all have values, or nothing. A line that ends in three dots goes on in the next.

TEMPLATES:
# Each sentence brings its own period, which is dropped after a ".", "?" or "!".
article = [<who>. ][<title_sc>. ]...
    [<journal_name>. [<in_journal.trim()>. ]|<arxiv_note>. [<when>. ]|][<ending>]
book = [<who>. ]<title_sc>. [<book_details>][<issued_by>. ][<in_series>. ][<ending>]
inbook = [<who>. ]<title_sc>. [In: [<edited_by>. ]<booktitle_sc>. ][<book_part>][<ending>]
incollection = [<who>. ]<title_sc>. In: [<edited_by>. ]<booktitle_sc>. [<book_part>][<ending>]
inproceedings = [<who>. ]<title_sc>. In: [<edited_by>. ]<booktitle>. [<book_part>][<ending>]
proceedings = [<who>. ]<title>. [<book_details>][<issued_by>. ][<in_series>. ][<ending>]
manual = book
phdthesis = [<who>. ]<title_sc> <lb>[<type>|dissertation]<rb>. <at_school>. [<ending>]
mastersthesis = [<who>. ]<title_sc> <lb>[<type>|master's thesis]<rb>. <at_school>. [<ending>]
thesis = [<who>. ]<title_sc> <lb>[<type>|thesis]<rb>. <at_school>. [<ending>]
techreport = [<who>. ]<title_sc>. [<dated>. ][[<type>|Report] No.:~<number>. |<type>. ][<ending>]
patent = [<inventors>[; <holder>, assignee]. |<holder>, assignee. ]<title_sc>. ...
    [<type>|Patent][~<number>]. [<when>. ][<ending>]
software = [<who>. ]<title_sc> <lb>computer program<rb>. [Version~<version>. ][<dated>. ][<ending>]
dataset = [<who>. ]<title_sc> <lb>dataset<rb>. [Version~<version>. ][<dated>. ][<ending>]
online = [<who>. ][<title_sc> <lb>Internet<rb>. ][<arxiv_note>. ][<dated>. ][<ending>]
misc = [[<who>. ][<title_sc>. ][<arxiv_note>. ][<dated>. ][<ending>]|<key>.|]
booklet = misc
unpublished = misc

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
date_parts = <date.split(/).0.split(-)>
year = <date_parts.0>
month = <date_parts.1>
day = <date_parts.2.remove_leading_zeros()>
# biblatex's keywords for types, in words.
type = <type.0:5.if_str_equal(patent, "Patent", type).replace(resreport,Research report)>
type = <type.0:5.if_str_equal(patreq, "Patent application", type)>
type = <type.replace(phdthesis,dissertation).replace(mathesis,master's thesis)>
type = <type.replace(techreport,Report)>

# An eprint that names no archive is arXiv's, unless the work has appeared elsewhere.
eprint_home = [<archiveprefix>|<eprinttype>|<journal>|<booktitle>|arXiv]
arxiv_id = <eprint_home.lower().if_str_equal(arxiv, eprint, "").replace(arXiv:,)>
url = https://arxiv.org/abs/<arxiv_id>
lb = {\makeopenbracket}
rb = {\makeclosebracket}
arxiv_note = arXiv:<arxiv_id> <lb>Preprint<rb>

# Sentence case is for English titles. Braces in a title protect its capitals.
not_english = <langid.replace(english,).replace(american,).replace(british,)>
title_sc = [<not_english.exists(title)>|<title.sentence_case(?!)>]
booktitle_sc = [<not_english.exists(booktitle)>|<booktitle.sentence_case(?!)>]

# A name has at most two initials, without periods. After six authors comes etal_message.
author_initials.n = [<authorlist.n.first.initial()>][<authorlist.n.middle.initial()>]
author_name.n = [<authorlist.n.prefix> ]<authorlist.n.last>...
    [ <author_initials.n.compress().replace(-,).0:1>][ <authorlist.n.suffix.replace(.,)>]
editor_initials.n = [<editorlist.n.first.initial()>][<editorlist.n.middle.initial()>]
editor_name.n = [<editorlist.n.prefix> ]<editorlist.n.last>...
    [ <editor_initials.n.compress().replace(-,).0:1>][ <editorlist.n.suffix.replace(.,)>]
all_authors = <author_name.0>, ..., <author_name.5>
editor_names = <editor_name.0>, ..., <editor_name.5>
all_editors = <editor_names.if_singular(editorlist, ", editor", ", editors")>
inventors = <all_authors.if_singular(authorlist, ", inventor", ", inventors")>
# <a.exists(b)> is b if a has a value, so that nobody is named twice.
people = [<authorlist>|<editorlist>]
org = [<institution>|<organization>]
who = [<all_authors>|<all_editors>|<org>]
edited_by = <authorlist.exists(all_editors)>

# Where and when it appeared. Each part brings its separator, and .trim() drops the first.
when = [<year>[ <month.monthabbrev()>[ <day>]]|<month.monthabbrev()>]
page_span = <pages.page_range(short).replace(--,-)>
journal_name = <journal.replace(. , ).replace(.~, ).replace(.\ , )>
issue_of = [<volume>][(<number>)]
in_journal = [<when>][;<issue_of>][:<page_span>]
nth_edition = <edition.ordinal().lower().split( ed).0.sentence_case()>~ed.
book_details = [<nth_edition> ][Vol.~<volume>. ]
in_series = (<series>[; no.~<number>])
press = [<publisher>|<people.exists(org)>|<howpublished>]
place_and_press = [<address>][: <press>]
issued_by = [<place_and_press.trim()>[; <year>]|<year>]
book_part = [<book_details>][<issued_by>. ][<in_series>. ]...
    [[<type>|Chapter]~<chapter>[; p.~<page_span>]. |p.~<page_span>. ]
at_school = [<address>: ]<school>[; <year>]
seen = <urldate.split(-)>
seen_on = [<seen.0> <seen.1.monthabbrev()> <seen.2.remove_leading_zeros()>|<urldate>]
dated_parts = [<place_and_press>][; <when>][ <lb>cited <seen_on><rb>]
dated = <dated_parts.trim()>
ending = [<note>. ][doi:~\href{<doi>}{\nolinkurl{<doi>}}.|Available from: \url{<url>}]

citelabel = None   # LaTeX numbers the items

OPTIONS:
locale = en   # for months and ordinals
period_after_initial = False
etal_message = , et~al.
