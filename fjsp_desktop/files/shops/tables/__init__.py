"""From grids of cells to a shop."""
