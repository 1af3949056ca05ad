"""`python -m hydropersist` is the `hydropersist` command."""

from hydropersist.cli import main

if __name__ == "__main__":
    main()
