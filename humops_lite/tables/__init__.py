"""Tables in files, with no knowledge of any model. Internal."""
