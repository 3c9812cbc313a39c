"""The interpreter's own register code, and how a program becomes it."""
