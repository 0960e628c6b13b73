"""`python -m finetsp`."""

from finetsp.cli import main

main()
