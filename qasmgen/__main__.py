from qasmgen.cli.main import main

main()
