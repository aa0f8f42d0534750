"""The notice, the quick table and a caller's calculation, on paper and as spreadsheets."""
