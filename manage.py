#!/usr/bin/env python
from twin.cli import main

if __name__ == "__main__":
    main()
