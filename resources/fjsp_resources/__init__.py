"""Example shops, icons and plugin templates."""
