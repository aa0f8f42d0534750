"""What people type and read: parsers, formats, translations and explanations."""
