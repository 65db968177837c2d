# Ä, Ö and Ü count as AE, OE and UE.

EXTENDS: books

OPTIONS:
locale = de-u-co-phonebk
