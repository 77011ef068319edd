from bbfloor.cli import main

main()
