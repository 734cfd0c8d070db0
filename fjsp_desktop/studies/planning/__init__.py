"""From a plan to the list of runs that it asks for."""
