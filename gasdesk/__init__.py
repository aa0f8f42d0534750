"""gasdesk. Its modules are internal; docs/command-line.md lists what other programs may rely on."""

__version__ = "1.0.0"
