"""Work on whole databases: checking, formatting, extracting and exporting."""
