"""The two charts. Only `panel` is imported at start: the others bring pyqtgraph, which is slow to load."""
