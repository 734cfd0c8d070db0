"""`python -m fjsp_desktop.gui` opens the window."""

from fjsp_desktop.gui import main

if __name__ == "__main__":
    main()
