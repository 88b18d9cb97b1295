from swperc.cli import main

main()
