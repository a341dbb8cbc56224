"""Run by each kernel as it starts."""

from live_pages.outputs import install

install()
