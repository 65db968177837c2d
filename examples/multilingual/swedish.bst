# Å, Ä and Ö follow Z, and Ü counts as Y.

EXTENDS: books

OPTIONS:
locale = sv
