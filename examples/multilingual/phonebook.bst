# Ä, Ö and Ü count as AE, OE and UE.

OPTIONS:
locale = de-u-co-phonebk
