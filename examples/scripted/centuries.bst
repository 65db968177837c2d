# Lists works by date. Templates cannot do arithmetic, so a script converts a year to its century.

TEMPLATES:
book = <au>, \emph{<title>} (<century.ordinal()> century[ <era>]).

SPECIAL-TEMPLATES:
sortkey = <year>
citelabel = <sortnum>

OPTIONS:
allow_scripts = True
use_firstname_initials = False

VARIABLES:
century = century_of(int(entry["year"]))
era = "BCE" if int(entry["year"]) < 0 else None

DEFINITIONS:
def century_of(year):
    # There is no year 0, so the year 100 still belongs to the first century.
    return (abs(year) - 1) // 100 + 1
