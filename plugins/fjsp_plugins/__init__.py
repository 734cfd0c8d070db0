"""The built-in components, registered by entry point like any other plugin."""
