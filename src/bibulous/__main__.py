"""`python -m bibulous`."""

from bibulous.cli import main

main()
