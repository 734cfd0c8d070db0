"""The plugin registry and the run loop."""
