"""One module for each kind of question that callers ask: the figures to see, and the words to say."""
