"""One module for each controller or bus, with a `PLANS` tuple. A new module is found by itself."""
