"""`python -m trisat` is the `trisat` command."""

from trisat._cli import main

if __name__ == "__main__":
    main()
