# Read after bibulous-alpha, whose items all end with <remarks>: this adds a paragraph to that.

SPECIAL-TEMPLATES:
remarks = [<remarks>][\par{\small <annotation>\par}]

OPTIONS:
show_urls = False   # a link would follow the annotation
bibitemsep = 1em
