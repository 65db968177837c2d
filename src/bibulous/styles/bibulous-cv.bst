# bibulous-cv: a publication list by year, numbered in reverse, with the owner's name in bold
#
# Name the owner in a file of your own: bibulous style new mycv --from bibulous-cv

EXTENDS: bibulous-numeric

SPECIAL-TEMPLATES:
year_group = [<year>|<pubstate.as_term().capitalize()>|<terms.no_date>]
list.heading = <year_group>
sortkey = <sort by [<year>|<if pubstate>9999] missing first, year_group, ...
    month.number() missing first>
citelabel = <list.countdown>

OPTIONS:
sort_order = reverse
maxauthors = 30
minauthors = 30
