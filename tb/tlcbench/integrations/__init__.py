"""The controllers in other people's tools. See docs/fpga.md. Only the module of a tool imports that tool."""
