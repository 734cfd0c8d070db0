"""The main window, and how the program starts and ends."""

PRODUCT = "FJSP Desktop"
