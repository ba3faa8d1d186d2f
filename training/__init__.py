"""How each shipped model is made. See training/README.md."""
