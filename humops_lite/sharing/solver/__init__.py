"""The fast solver. Start at `api`; `textbook`, one level up, has the plain one."""
