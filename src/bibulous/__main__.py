"""`python -m bibulous`."""

from bibulous.cli.main import main

main()
