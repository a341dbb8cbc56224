"""The stock simulator of chapters 6 to 8.

Read `stock` first, for the order of events in a day. `fifo` has those events as array
operations, `rules` the ordering policies, and `paths` and `supply` the random inputs.
"""
