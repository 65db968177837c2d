# bibulous-base: what the built-in styles share. It is not a style by itself.
#
# <name> is a field or a variable. [a|b] prints the first cell whose variables all have values.
# <join ", " a b> prints those of a and b that exist. A line that ends in three dots goes on.
# A name that starts with "bibulous." is reserved, so it cannot clash with one of yours.

TEMPLATES:
# Each style has templates for article, book, incollection, thesis, techreport, patent and misc.
inbook = incollection
inproceedings = incollection
conference = inproceedings
inreference = incollection
proceedings = book
collection = book
mvbook = book
mvcollection = book
reference = book
periodical = book
manual = book
phdthesis = thesis
mastersthesis = thesis
report = techreport
standard = techreport
software = misc
dataset = misc
online = misc
electronic = online
www = online
booklet = misc
unpublished = misc

SPECIAL-TEMPLATES:
# Titles. Only English ones are put in sentence case.
main_title = <title>
title = <join ": " title subtitle>
booktitle = <join ": " booktitle booksubtitle>
langid = [<langid>|<language>]
is_english = [<if no langid>yes|<langid.is_language(en)>]
work_title = <title>
container_title = <booktitle>

# People. The editors, or else an organisation, take the place of missing authors.
lead_people = [<authorlist>|<editorlist>]
lead_body = [<organization>|<institution>]
creators = [<authorlist.names(listed)>|...
    <editorlist.names(listed).if_singular(editor, edmsg1, edmsg2)>|<lead_body>]
other_body = <if lead_people><lead_body>
other_editors = <if author><editorlist.names(inline)>
translator_names = <translator.names(inline)>

# The publication.
is_thesis = <if entrytype is "thesis" or "phdthesis" or "mastersthesis">yes
work_kind = [<type.as_term()>|<entrytype.as_term()>]
edition_text = [<edition.number().ordinal()>~<terms.edition>|<edition>]
page_numbers = [<pages.page_range()>|<eid>]
page_text = <pages.term(page)>~<pages.page_range()>
publication_date = [<date.date(long)>|<pubstate.as_term()>]
first_published = <terms.original.capitalize()> <origdate.date(year)>

# Where to find it. An eprint is arXiv's if the entry says so, or if it has arXiv's shape.
arxiv_number = [<if no archiveprefix><eprint.arxiv()>|...
    <if archiveprefix is "arXiv">[<eprint.arxiv()>|<eprint>]]
eprint_text = [\href{https://arxiv.org/abs/<arxiv_number>}{arXiv:<arxiv_number>}...
    [ <primaryclass.bracketed()>]|[<archiveprefix>: ]<eprint>]
web_link = <if option.show_urls>[\url{<doi>}|\url{<url>}]
access_date = <if web_link><if no doi><urldate.date(long)>
item_end = <join " " [<first_published>.] [<note>.] [<eprint_text>.] ...
    [<terms.accessed.capitalize()> <access_date>.] web_link>

# The job warns of a missing field, and the item does without it.
item.missing = [<if no journal><if no eprint><if entrytype is "article">journal|...
    <if no booktitle><if entrytype is "incollection" or "inproceedings">booktitle|...
    <if no school><if is_thesis>school|...
    <if no title><if no booktitle><if entrytype is "book" or "report" or "techreport">title]

# For author-year styles. Works that would be cited alike get a, b, c.
cited_names = [<lead_people.names(cited)>|...
    {[<lead_body>|<shorttitle>|<title>|<key>|<terms.anonymous>]}]
cited_date = [<date.date(year)>|<pubstate.as_term()>|<terms.no_date>]
cited_as = <cited_names> <cited_date>
year_label = <cited_date>[[<if no year>-]<cited_as.letter_suffix()>]
author_year_label = <cited_names>(<year_label>)[<lead_people.names(all_cited)>]
bibulous.lead_name = {<cited_names>}   # sorts as a person with only a family name
author_year_order = <sort by [<lead_people.names(sorted)>|<bibulous.lead_name.names(sorted)>], ...
    year missing first, title missing first>

NAMES listed:
highlight = <option.owner>

NAMES inline:
name = <first_name_first>

NAMES cited:
name = <family>
max = 2
min = 1

NAMES all_cited:
name = <family>
max = all

NAMES sorted:
name = <sort by family, given missing first, suffix missing first>
separator = "  "
last_separator = "  "
max = all

OPTIONS:
locale = en
owner = None   # whose name is in bold
show_urls = True
edmsg1 = , <terms.editor>
edmsg2 = , <terms.editors>
etal_message = ~<terms.et_al>
omit_types = IEEEtranBSTCTL, control
use_citeextract = False
