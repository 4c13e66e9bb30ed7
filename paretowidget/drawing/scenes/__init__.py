"""One module for each kind of picture. Each makes a `Scene` from problems, faces and nodes."""
