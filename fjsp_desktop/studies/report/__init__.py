"""From stored runs to statistics, tables, figures and one HTML page."""
