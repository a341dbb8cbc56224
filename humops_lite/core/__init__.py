"""What the models share. Internal: names here may change between releases."""
