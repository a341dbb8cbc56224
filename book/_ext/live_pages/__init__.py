"""What a kernel shows while it makes the book's pages: things that work with no Python.

`outputs` replaces the way in which figures, explorers and exercises are displayed, and
``book/_static/live.js`` brings the result to life.
"""
