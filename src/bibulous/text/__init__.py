"""Names, letters, case and collation. Nothing here knows of styles or files."""
