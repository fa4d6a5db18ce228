"""From frames and what is stored to the difference between them. Pure functions, with no database."""
