# bibulous-cv: a publication list by year, numbered in reverse, with the owner's name in bold
#
# Name the owner in a file of your own: bibulous style new mycv --from bibulous-cv

EXTENDS: bibulous-numeric

SPECIAL-TEMPLATES:
year_group = [<year>|<pubstate.as_term().capitalize()>|<terms.no_date>]
list.heading = <year_group>
sortkey = [<year>|<if pubstate>9999|0] <year_group> [<month.number()>|0]
citelabel = <list.countdown>

OPTIONS:
sort_order = reverse
maxauthors = 30
minauthors = 30
