# bibulous-imported: what the imported styles of journals share. It is not a style by itself.
#
# It reads entries as "bibulous export --to csl-json" does. A name that is used above its
# definition means the field.

TEMPLATES:
# Each style has a template for misc, and for those of these kinds that differ from it.
article = misc
artwork = misc
audio = misc
book = misc
booklet = misc
dataset = misc
incollection = misc
inproceedings = misc
inreference = misc
jurisdiction = misc
legal = misc
legislation = misc
letter = misc
magazine = misc
movie = misc
newspaper = misc
online = misc
patent = misc
performance = misc
periodical = misc
preprint = misc
report = misc
review = misc
software = misc
standard = misc
talk = misc
thesis = misc
unpublished = misc

# These follow the kinds above.
suppperiodical = article
mvbook = book
collection = book
mvcollection = book
proceedings = book
mvproceedings = book
reference = book
mvreference = book
manual = book
commentary = book
inbook = incollection
bookinbook = incollection
suppbook = incollection
suppcollection = incollection
data = dataset
image = artwork
video = movie
conference = inproceedings
techreport = report
music = audio
mastersthesis = thesis
phdthesis = thesis
electronic = online
www = online
webpage = online

SPECIAL-TEMPLATES:
# The kind of work, which is the name of its template.
item.type = [<if entrytype is "inbook"><if no title or no booktitle>...
    [<if no title or no maintitle>book]|...
    <if entrysubtype is "magazine" or "newspaper"><if entrytype is "article" or "suppperiodical">...
    <entrysubtype.lower()>|<if eventtitle><if entrytype is "unpublished">talk]
bibulous.kind = [<item.type>|<entrytype.lookup(bibulous.kinds)>]
kind = [<if bibulous.kind is "article" or "book" or "incollection" or "inproceedings" or ...
    "online" or "report" or "thesis" or "artwork" or "audio" or "booklet" or "dataset" or ...
    "inreference" or "jurisdiction" or "legal" or "legislation" or "letter" or "magazine" or ...
    "movie" or "newspaper" or "patent" or "performance" or "periodical" or "preprint" or ...
    "review" or "software" or "standard" or "talk" or "unpublished"><bibulous.kind>|misc]
bibulous.is_book = <if kind is "book">yes
bibulous.is_part = <if kind is "incollection" or "inproceedings" or "inreference">yes
bibulous.is_serial = <if kind is "article" or "magazine" or "newspaper" or "periodical" or ...
    "review">yes
bibulous.is_for_biblatex = <if date or journaltitle or langid or location or maintitle>yes

# People
director = <if editortype is "director"><editor>
editor = <if editortype is not "director"><editor>
editor_and_translator = <if editor><if translator><if editor is translator><editor>

# Titles. An entry's own are in sentence case, if it is English.
bibulous.language = [<langid>|<hyphenation>|<language>]
bibulous.is_english = [<if no bibulous.language>yes|<bibulous.language.is_language(en)>]
bibulous.first_title = [<if bibulous.is_english><title.sentence_case(:.?!, capitals)>|<title>]
bibulous.subtitle = [<if bibulous.is_english><subtitle.sentence_case(:.?!, capitals)>|<subtitle>]
bibulous.own = <join ". " [<join ": " bibulous.first_title bibulous.subtitle>] titleaddon>
bibulous.book = <join ". " [<join ": " booktitle booksubtitle>] booktitleaddon>
bibulous.main = <join ": " maintitle mainsubtitle>
bibulous.journal = <join ": " journal journalsubtitle>
bibulous.as_written = <join ". " [<join ": " title subtitle>] titleaddon>
bibulous.periodical = <if issuetitle><if kind is "periodical">...
    [<bibulous.as_written>|<bibulous.journal>]
title = [<if bibulous.is_book>[<bibulous.main>|<bibulous.own>|<bibulous.book>]|...
    <if kind is "periodical">[<issuetitle>|<bibulous.as_written>|<bibulous.journal>]|...
    <bibulous.own>]
shorttitle = <if title>[<if bibulous.is_english><shorttitle.sentence_case(:.?!, capitals)>|...
    <shorttitle>|<if subtitle><bibulous.first_title>]
short_title = [<shorttitle>|<title>]
container = [<if bibulous.is_book><if no maintitle><bibulous.journal>|<bibulous.periodical>|...
    <if bibulous.is_part>[<bibulous.main>|<bibulous.book>|<bibulous.journal>]|...
    <if kind is not "book" or "periodical">[<bibulous.journal>|<bibulous.book>|<bibulous.main>]]
short_container = <if container>[<shortjournal>|<container.lookup(journals)>]
volume_title = [<if maintitle><if bibulous.is_book>[<bibulous.own>|<bibulous.book>]|...
    <if maintitle><if bibulous.is_part><bibulous.book>|<if kind is not "periodical"><issuetitle>]
series = [<if bibulous.is_serial><if series.is_numeric()><series.ordinal()> series|...
    <series.lookup(bibulous.keywords)>]

# Numbers
bibulous.is_in_series = <if bibulous.is_book or bibulous.is_part><if entrytype is not "manual">yes
series_number = <if bibulous.is_in_series><number>
issue = [<if bibulous.is_serial><join ", " number issue>|<issue>]
number = [<if no bibulous.is_serial><if no bibulous.is_in_series><number>|<eid>|<articleno>]
lone_part = <if no volume><part>
volume = <volume>[.<part>]
pages = <pages.page_range()>
pagetotal = [<pagetotal>|<numpages>]

# Dates. A date that is only words, such as "in press", counts as its year.
issued_year = <date.date(year)>
issued_month = <if issued_year>[<month.number().remove_leading_zeros()>|<month>|...
    <date.date(month_day)>]
issued_day = <if issued_month><day.remove_leading_zeros()>
accessed_year = <urldate.date(year)>
accessed_month = <urldate.date_part(month)>
accessed_day = <urldate.date_part(day)>
event_year = <eventdate.date(year)>
event_month = <eventdate.date_part(month)>
event_day = <eventdate.date_part(day)>
original_year = <origdate.date(year)>
original_month = <origdate.date_part(month)>
original_day = <origdate.date_part(day)>

# The publication. In biblatex's entries, "and" separates publishers and places.
bibulous.link = <if howpublished.0:5 is "http:/" or "https:"><if no howpublished.split( ).1>...
    <if no url or howpublished.purify() is url><howpublished>
bibulous.body = [<institution>|<school>]
bibulous.publishers = <join "; " bibulous.body [<if organization is not bibulous.body>...
    <organization>] [<if no bibulous.link><howpublished>] ...
    [<if publisher is not organization or bibulous.body><publisher>]>
publisher = [<if bibulous.is_for_biblatex><bibulous.publishers.replace(" and ", "; ")>|...
    <bibulous.publishers>]
bibulous.place = [<if bibulous.is_for_biblatex><address.replace(" and ", "; ")>|<address>]
address = <if kind is not "patent"><bibulous.place.replace("; others", " et al.")>
patent_region = <if kind is "patent"><bibulous.place.lookup(bibulous.keywords)>
genre = [<type.lookup(bibulous.keywords)>|...
    <if entrytype is "phdthesis" or "mastersthesis"><entrytype.lookup(bibulous.keywords)>]
pubstate = <pubstate.lookup(bibulous.keywords)>
note = <join ". " note addendum>

# Links
bibulous.archive = <archiveprefix.lookup(bibulous.archives)>
url = [<url>|<bibulous.link>|<if eprint.0:5 is "arxiv:">https://arxiv.org/abs/<eprint.arxiv()>|...
    <if eprint.0:3 is "http"><eprint>|<if bibulous.archive is not archiveprefix>...
    <bibulous.archive><eprint>]
doi = [<doi>|<if archiveprefix is "doi"><eprint>]
pmid = [<pmid>|<if archiveprefix is "pubmed"><eprint>]
url_link = \url{<url>}
doi_link = \href{<doi>}{\nolinkurl{<doi>}}
doi_url = \url{<doi>}

list.advice = <if option.short_journals><if kind is "article"><if no shortjournal>...
    <if container.split( ).1><if short_container is container.strip_periods()>...
    this style abbreviates the names of journals, and "<citekey>" is the first entry with no ...
    short name. Add the field shortjournal, or extend the style with a section "TABLE journals:"

# For author-year labels
cited_people = [<author>|<editor>|<translator>]
cited_names = <cited_people.names(briefly_cited)>
same_people = <if cited_people same as previous>yes
same_lead = <if cited_people.to_namelist().0 same as previous>yes
bibulous.cited = [<if cited_people>[<cited_names>|<cited_people.names(briefly_cited)>]|...
    {[<cited_names>|<short_title>|<citekey>]}]
bibulous.year = [<issued_year>|<terms.no_date>]
# Of works that would be cited alike, those by other people get more names, and the rest letters.
bibulous.in_full = [<if option.cite_initials>...
    <if no option.cite_more_names or no cited_people.to_namelist().1>...
    <cited_people.to_namelist().0.first.initial()>.~]...
    [<if option.cite_more_names><cited_people.names(all_cited)>|<bibulous.cited>]
bibulous.briefly = <bibulous.cited> <bibulous.year>
bibulous.fully = <bibulous.in_full> <bibulous.year>
bibulous.letter = <bibulous.fully.letter_suffix()>
year_letter = <if option.year_letters><bibulous.letter>
bibulous.namesake = <if option.cite_initials or option.cite_more_names>...
    <bibulous.briefly.letter_suffix()>
author_year_label = [<if bibulous.namesake><if bibulous.namesake is not bibulous.letter>...
    <bibulous.in_full>|<bibulous.cited>](<bibulous.year>[[<if no issued_year>-]<year_letter>])...
    [<cited_people.names(all_cited)>]

citelabel = None

NAMES:
first_name_first = [<given> ]<family>[ <suffix>]
last_separator = ", "
et_al = " et al."
max = all

NAMES briefly_cited:
name = <family>
last_separator = " <terms.and> "
et_al = ~<terms.et_al>
max = 2
min = 1

NAMES all_cited:
name = <family>
last_separator = " <terms.and> "

NAMES sorted:
name = <join " " last prefix given suffix>
separator = " "
last_separator = " "
et_al = ""

TABLE journals:

TABLE bibulous.kinds:
suppperiodical = article
mvbook = book
collection = book
mvcollection = book
proceedings = book
mvproceedings = book
reference = book
mvreference = book
manual = book
commentary = book
inbook = incollection
bookinbook = incollection
suppbook = incollection
suppcollection = incollection
data = dataset
image = artwork
video = movie
conference = inproceedings
techreport = report
music = audio
mastersthesis = thesis
phdthesis = thesis
electronic = online
www = online
webpage = online

TABLE bibulous.keywords:
phdthesis = PhD thesis
mathesis = Master's thesis
mastersthesis = Master's thesis
bathesis = Bachelor's thesis
candthesis = Candidate thesis
techreport = Technical report
resreport = Research report
patent = Patent
patreq = Patent request
patentde = German patent
patenteu = European patent
patentfr = French patent
patentuk = British patent
patentus = U.S. patent
patreqde = German patent request
patreqeu = European patent request
patreqfr = French patent request
patrequk = British patent request
patrequs = U.S. patent request
software = Computer software
datacd = CD-ROM
audiocd = Audio CD
countryde = Germany
countryeu = European Union
countryfr = France
countryuk = United Kingdom
countryus = United States of America
countryep = European Union
newseries = New series
oldseries = Old series
inpreparation = in preparation
inpress = in press
prepublished = pre-published

TABLE bibulous.archives:
arxiv = https://arxiv.org/abs/
googlebooks = https://books.google.com/books?id=
hdl = https://hdl.handle.net/
jstor = https://www.jstor.org/stable/
pubmed = https://pubmed.ncbi.nlm.nih.gov/

OPTIONS:
locale = en
check_preamble = True
fields_replace_variables = False
merge_punctuation = True
use_citeextract = False
use_firstname_initials = False
maxauthors = 10000
omit_types = set, xdata, IEEEtranBSTCTL, control
short_journals = False
year_letters = False
cite_initials = False
cite_more_names = False
