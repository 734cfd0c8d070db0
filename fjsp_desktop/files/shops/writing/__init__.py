"""From a shop to a file."""
