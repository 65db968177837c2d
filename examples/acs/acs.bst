# References for the journals of the American Chemical Society, numbered in order of citation.

EXTENDS: bibulous-numeric

TEMPLATES:
article = [<creators>. ][<work_title>. ]...
          [<join ", " issue_date volume_issue page_numbers pubstate.as_term()>. ][<item_end>]
book = [<creators>. ]<join "; " whole_book after_title>.[ <item_end>]
incollection = [<creators>. ][<work_title>. ][<join "; " in_book after_title>. ][<item_end>]
inproceedings = incollection
conference = incollection
inbook = [<creators>. ][<work_title>. <in_book>|<whole_book>][; <after_title>].[ <item_end>]
thesis = [<creators>. ][<work_title>. ]<join ", " degree school address year>.[ <item_end>]
phdthesis = thesis
mastersthesis = thesis
report = [<creators>. ]<join "; " whole_book report_number press extent>.[ <item_end>]
techreport = report
patent = [<creators>. ][<work_title>. ]<join ", " patent_number year>.[ <item_end>]
online = [<creators>. ][\emph{<work_title>}. ][<site>. ][<item_end>]
electronic = online
www = online

SPECIAL-TEMPLATES:
journal = <journal.lookup(journals)>
issue_date = <join " " [\emph{<journal>}] [\textbf{<year>}]>
volume_issue = <join "~" [\emph{<volume>}] [(<number>)]>

whole_book = <join ", " [\emph{<work_title>}] edition_text>
in_book = In \emph{<container_title>}[, <edition_text>]
book_editors = <if author><editor.names(editors)>, <editor.term(editor)>
in_series = <series>[ <number>]
press = <join ", " [<join ": " [<publisher>|<institution>] address>] year>
extent = <join ", " [Vol.~<volume>] [Chapter~<chapter>] [<pages.term(page)>~<page_numbers>]>
after_title = <join "; " book_editors in_series press extent>

degree = [<type.as_term()>|<if entrytype is "phdthesis"><terms.phdthesis>|...
         <if entrytype is "mastersthesis"><terms.mathesis>|Thesis]
report_number = [<type.as_term()> ]<number>
patent_number = [<type.as_term()>|Patent] <number>
site = <join ", " [<if author><organization>] year>

# A DOI is printed bare and linked. A URL is followed by the date of access.
# The built-in item_end would print that date a second time.
web_link = <if option.show_urls>[DOI:~\href{<doi>}{\nolinkurl{<doi>}}|...
           \url{<url>}[ (accessed <urldate>)].]
item_end = <join " " [<note>.] [arXiv:<eprint.arxiv()>.] web_link>

NAMES listed:
name = <last_name_first>
separator = "; "
last_separator = "; "
max = 10
et_al = "; et~al."

NAMES editors:
name = <last_name_first>
last_separator = ", "

TERMS en:
editor = Ed.
editors = Eds.
page = p
pages = pp
phdthesis = Ph.D. Dissertation
mathesis = M.S. Thesis
mastersthesis = M.S. Thesis

# Abbreviations as in CASSI. A journal that has no row keeps its name.
TABLE journals:
Angewandte Chemie International Edition = Angew. Chem., Int. Ed.
Chemical Reviews = Chem. Rev.
Journal of the American Chemical Society = J. Am. Chem. Soc.
Physical Review Letters = Phys. Rev. Lett.
The Journal of Chemical Physics = J. Chem. Phys.
The Journal of Organic Chemistry = J. Org. Chem.
