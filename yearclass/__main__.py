"""`python -m yearclass` is the same as `yearclass`."""

from yearclass.cli import main

if __name__ == "__main__":
    main()
