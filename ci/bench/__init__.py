"""The benchmarks behind `make bench`. docs/performance.md has their method and results."""
