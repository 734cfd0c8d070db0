"""A working plugin of each kind, copied when the user asks for a new one."""
