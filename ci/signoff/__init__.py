"""The stages of `make signoff`. Each also runs alone, as `python -m ci.signoff.<stage> [CHIP...]`."""
