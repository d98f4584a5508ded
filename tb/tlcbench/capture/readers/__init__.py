"""A file becomes signals. Each format has a module, and `formats` chooses among them."""
