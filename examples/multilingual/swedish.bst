# Å, Ä and Ö follow Z, and Ü counts as Y.

OPTIONS:
locale = sv
