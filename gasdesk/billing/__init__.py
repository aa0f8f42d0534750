"""The billing rules as pure functions over frozen records: no Qt, no files, no display text."""
