# bibulous-apa: APA Style, 7th edition, with natbib or without
#
# <name> is a field, or a variable from SPECIAL-TEMPLATES. [a|b] prints the first cell whose
# variables all have values, or nothing. A line that ends in three dots goes on in the next.

TEMPLATES:
# An item opens with author and date. With no author the title leads, and <late_date> follows it.
article = [<opening> ][\emph{<title_sc>} (arXiv:<preprint_id>). [<ending>]|...
    [<title_sc>. ][<late_date> ]\emph{[<journal>|]}[, <in_journal>]. [<note>.]]
book = [<opening> ]\emph{<title_sc>}[ (<book_details.trim()>)]. [<ending>]
inbook = [<opening> ][<title_sc>. [<late_date> ]In <in_book>. [<sources.trim()>. ][<note>.]|...
    \emph{<title_sc>}[ (<part_details.trim()>)]. [<ending>]|]
incollection = [<opening> ]<title_sc>. [<late_date> ]In <in_book>. [<sources.trim()>. ][<note>.]
inproceedings = incollection
proceedings = [<opening> ]\emph{<title>}[ (<book_details.trim()>)]. [<ending>]
manual = book
phdthesis = [<opening> ]\emph{<title_sc>} <lb>[<type>|Doctoral dissertation], <school><rb>. ...
    [<thesis_ending>]
mastersthesis = [<opening> ]\emph{<title_sc>} <lb>[<type>|Master's thesis], <school><rb>. ...
    [<thesis_ending>]
thesis = [<opening> ]\emph{<title_sc>} <lb>[<type>|Thesis], <school><rb>. ...
    [<thesis_ending>]
techreport = [<opening> ]\emph{<title_sc>}[ ([<type>|Report] No.~<number>)| <lb><type><rb>]. ...
    [<ending>]
patent = [<opening> ]\emph{<title_sc>} ([<type>|Patent][ No.~<number>]). [<ending>]
software = [<opening> ]\emph{<title_sc>}[ (Version~<version>)] <lb>Computer software<rb>. [<ending>]
dataset = [<opening> ]\emph{<title_sc>}[ (Version~<version>)] <lb>Data set<rb>. [<ending>]
unpublished = [<opening> ]\emph{<title_sc>} <lb>[<type>|Unpublished manuscript]<rb>. [<ending>]
misc = [<opening> ][\emph{<title_sc>}[ (arXiv:<arxiv_id>)]. ][<ending>]
booklet = misc
online = [<opening> ][\emph{<title_sc>}[ (arXiv:<arxiv_id>)]. ][<ending>]...
    [Retrieved <seen_on>, from \url{<url>}]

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
school = <institution>
date_parts = <date.split(/).0.split(-)>
year = <date_parts.0>
month = <date_parts.1>
day = <date_parts.2.remove_leading_zeros()>
# biblatex's keywords for types, in words.
type = <type.0:5.if_str_equal(patent, "Patent", type).replace(resreport,Research report)>
type = <type.0:5.if_str_equal(patreq, "Patent application", type)>
type = <type.replace(phdthesis,Doctoral dissertation).replace(mathesis,Master's thesis)>
type = <type.replace(techreport,Report)>

# An eprint that names no archive is arXiv's, unless the work has appeared elsewhere.
eprint_home = [<archiveprefix>|<eprinttype>|<journal>|<booktitle>|arXiv]
arxiv_id = <eprint_home.lower().if_str_equal(arxiv, eprint, "").replace(arXiv:,)>
url = https://arxiv.org/abs/<arxiv_id>
is_published = [<journal.exists("yes")>|no]
preprint_id = <is_published.if_str_equal(no, arxiv_id, "")>

# Sentence case is for English titles. Braces in a title protect its capitals.
not_english = <langid.replace(english,).replace(american,).replace(british,)>
title_sc = [<not_english.exists(title)>|<title.sentence_case(:?!)>]
booktitle_sc = [<not_english.exists(booktitle)>|<booktitle.sentence_case(:?!)>]
# The name of a conference keeps its capitals.
host_title = [<entrytype.replace(inproceedings,).replace(conference,).exists(booktitle_sc)>|...
    <booktitle>]
lb = {\makeopenbracket}
rb = {\makeclosebracket}

# Up to 20 people are all named. Of more: the first 19, an ellipsis and the last.
people = [<authorlist>|<editorlist>]
first_19 = <people.0:18>
past_20 = <people.20:>
named = [<first_19.0>, ..., <first_19.N>, \ldots\ <past_20.N>|<people.0>, ..., \& <people.N>]
# <a.exists(b)> is b if a has a value, so that nobody is named twice.
org = [<institution>|<organization>]
made_by = [<authorlist.exists(named)>|<named.if_singular(editorlist, " (Ed.)", " (Eds.)")>|<org>]
issuing_body = <people.exists(org)>
editor_name.n = [<editorlist.n.first.initial()>. ][<editorlist.n.middle.initial()>. ]...
    [<editorlist.n.prefix> ]<editorlist.n.last>[, <editorlist.n.suffix>]
all_editors = <editor_name.0>, ...,{ \& }<editor_name.N>
edited_by = <authorlist.exists(all_editors)>
who = [<made_by>|<title_sc>|<key>|Anonymous]

# natbib reads a label as Short(Year)Long. Works that would be cited alike get a, b, c.
family.n = [<people.n.prefix> ]<people.n.last>
all_names = <family.0>, ...,{ \& }<family.N>
first_only = <family.0>, ..., <family.0>   # a loop that is cut short ends with etal_message
cited_as = [<family.len().if_str_equal(2, all_names, first_only)>|{[<org>|<shorttitle>|<who>]}]
cited_work = <cited_as> [<year>]
cited_year = [<year>[<cited_work.letter_suffix()>]|n.d.[-<cited_work.letter_suffix()>]]
citelabel = <cited_as>(<cited_year>)[<all_names>]
# Two spaces part the names, so that "Ash, A." with co-authors comes before "Ash, A. B."
sortkey = [<people.0>  ...  <people.N>|<who>] [<year>|0] [<title>]

# Only web pages and works of no fixed type are dated to the day.
month_day = <month.monthname()>[ <day>]
finer_date = <entrytype.replace(misc,online).if_str_equal(online, month_day, "")>
dated = (<cited_year>[, <year.exists(finer_date)>]).
title_leads = [<made_by.exists("no")>|<title.exists("yes")>|no]
opening = <title_leads.if_str_equal(no, who, "")>. <dated>
late_date = <title_leads.if_str_equal(yes, dated, "")>

# Where it appeared. Each part brings its separator, and .trim() drops the first.
page_span = [<endpage.exists("pp.")>|p.]~<pages.page_range()>
issue_of = [\emph{<volume>}[(<number>)]|(<number>)]
journal_parts = [, <issue_of>][, <pages.page_range()>|, Article~<eid>]
in_journal = <journal_parts.trim()>
nth_edition = <edition.ordinal().lower().split( ed).0>~ed.   # from 2, Second or 2nd edition
edition_volume = [, <nth_edition>][, Vol.~<volume>]
book_details = [; <edited_by.if_singular(editorlist, ", Ed.", ", Eds.")>][; <edition_volume.trim()>]
part_details = [<edition_volume>][, [<type>|Chapter]~<chapter>][, <page_span>]
in_book = [<edited_by.if_singular(editorlist, " (Ed.)", " (Eds.)")>, ]\emph{<host_title>}...
    [ (<part_details.trim()>)]
sources = [; <howpublished>][; <issuing_body>][; <publisher>]
thesis_ending = [<late_date> ][<publisher>. ][<note>.]
ending = [<late_date> ][<sources.trim()>. |<arxiv_id.exists("arXiv")>. ][<note>. ]
seen = <urldate.split(-)>
seen_on = [<seen.1.monthname()> <seen.2.remove_leading_zeros()>, <seen.0>|<urldate>]

OPTIONS:
locale = en   # for sorting, months and ordinals
show_urls = True   # ends an item with https://doi.org/ and its DOI, or else with its URL
namelist_format = last_name_first
etal_message = ~et~al.
