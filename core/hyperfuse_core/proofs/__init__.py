"""Why two vertices fuse, or why they do not, in a form that anyone can check."""
