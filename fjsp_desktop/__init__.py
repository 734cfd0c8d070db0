"""Schedule a flexible job shop for finish time, machine load and carbon."""
