#!/usr/bin/env python3
from bbfloor.cli import main

if __name__ == "__main__":
    main()
