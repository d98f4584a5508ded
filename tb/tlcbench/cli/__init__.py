"""The `tlcbench` command."""
