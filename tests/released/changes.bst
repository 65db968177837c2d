# A file of changes that uses and redefines variables of bibulous-numeric.
TEMPLATES:
article = <who>: <title>. <journal>[ <in_journal>]. [<closing>]

SPECIAL-TEMPLATES:
when = anno <year>
