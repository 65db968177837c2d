# bibulous-chicago: Chicago author-date, 17th edition: (Erdős and Rényi 1959), for natbib

EXTENDS: bibulous-base

TEMPLATES:
article = <head> [<quoted_title> ][<other_people>. ][<journal_facts>. ][<item_end>]
book = <head> [<book_facts>. ][<imprint>. ][<item_end>]
incollection = <head> [<quoted_title> <chapter_facts>. |<book_facts>. ][<imprint>. ][<item_end>]
thesis = <head> [<quoted_title> ]<join ", " work_kind.capitalize() school>. [<item_end>]
techreport = <head> [\emph{<work_title>}. ]<work_kind.capitalize()>[~<number>]. ...
    [<imprint>. ][<if day><publication_date>. ][<item_end>]
patent = techreport
misc = <head> [<quoted_title> ][<terms.version.capitalize()>~<version>. ][<imprint>. ]...
    [<if month><publication_date>. ][<item_end>]

SPECIAL-TEMPLATES:
repeated_names = [<if creators same as previous>\rule{3em}{.4pt}|<creators>]
head = [<repeated_names>|<key>|<terms.anonymous>]. [(<origdate.date(year)>) ]<year_label>.
first_published =   # it is in parentheses before the year
quoted_title = \enquote{<work_title>.}
other_people = [<if editor is translator><terms.edited_and_translated_by.capitalize()> ...
    <other_editors>|...
    <join ". " [<if no booktitle><terms.edited_by.capitalize()> <other_editors>] ...
    [<terms.translated_by.capitalize()> <translator_names>]>]
journal_facts = [<if number><join " " [\emph{<journal>}] volume [(<number>)]>[: <page_numbers>]|...
    <join " " [\emph{<journal>}] [<volume>[:<page_numbers>]|<page_numbers>]>]
edition_facts = <join ". " edition_text other_people [<terms.volume.capitalize()>~<volume>] ...
    [<series>[ <number>]]>
book_facts = <join ". " [\emph{<work_title>}|\emph{<container_title>}] edition_facts ...
    [<terms.chapter.capitalize()>~<chapter>] [<if entrytype is "inbook"><page_text>]>
chapter_facts = <terms.in.capitalize()> \emph{<container_title>}...
    [, <terms.edited_by> <other_editors>][, <page_numbers>][. <edition_facts>]
imprint = <join ". " howpublished [<join ": " address [<publisher>|<other_body>]>]>
web_link = <web_link>.

citelabel = <author_year_label>
sortkey = <author_year_order>

NAMES listed:
later_names = <first_name_first>
last_separator = "[<terms.serial_comma>] <terms.and> "

NAMES cited:
max = 3
et_al = ~<terms.et_al>

TERMS en:
editor = ed.
editors = eds.
phdthesis = PhD diss.

OPTIONS:
namelist_format = last_name_first
use_firstname_initials = False
maxauthors = 10
minauthors = 7
maxeditors = 10
mineditors = 7
etal_message = , <terms.et_al>
