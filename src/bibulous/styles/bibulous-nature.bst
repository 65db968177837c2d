# bibulous-nature: the journal Nature: numbered, with the volume in bold and the year last

EXTENDS: bibulous-base

TEMPLATES:
article = [<creators>. ][<work_title>. ][<join " " journal_facts [(<short_date>)]>. ][<item_end>]
book = [<if author><creators>. ]<join " " book_facts [(<imprint>)]>.[ <item_end>]
incollection = [<creators> ]<join " " chapter_facts [(<imprint>)]>.[ <item_end>]
inproceedings = [<creators>. ]<join " " [\emph{<work_title>}] ...
    [<terms.in> \emph{<container_title>}] edition_facts [(<imprint>)]>...
    [, <page_numbers>].[ <item_end>]
thesis = [<creators>. ][\emph{<work_title>} ]<work_kind>[ <number>][ (<imprint>)].[ <item_end>]
techreport = thesis
patent = thesis
misc = [<join " " [<creators>.] [\emph{<work_title>}] [<terms.version>~<version>] ...
    [(<imprint>)]>.[ <item_end>]|<item_end>|<key>.|]

SPECIAL-TEMPLATES:
work_title = <join ". " main_title subtitle>
short_date = [<date.date(year)>|<pubstate.as_term()>]
journal_facts = <join " " [\emph{<journal>}] [\textbf{<volume>}[, <page_numbers>]|<page_numbers>]>
edition_facts = <join " " edition_text [(<editor.term(editor)> <editorlist.names(listed)>)] ...
    [<terms.translated_by> <translator.names(listed)>] [<series>[ <number>]]>
book_facts = <join " " [\emph{<work_title>}|\emph{<container_title>}] edition_facts page_numbers>
chapter_facts = [<terms.in> \emph{<container_title>}|\emph{<work_title>}][ <edition_facts>]...
    [<if number>, <page_numbers>| <page_numbers>]
imprint = <join ", " howpublished [<publisher>|<school>|<other_body>] address short_date>

# Only what has not appeared in print gets a link.
doi = <if no pages><doi>
url = <if no pages><url>

citelabel = None

NAMES listed:
last_separator = " <terms.and> "

TERMS:
and = \&

TERMS en:
editor = ed
editors = eds
translated_by = trans.\ by
mathesis = MA thesis
techreport = tech.\ rep.
resreport = research rep.

OPTIONS:
namelist_format = last_name_first
maxauthors = 5
minauthors = 1
mineditors = 1
etal_message = ~\emph{<terms.et_al>}
