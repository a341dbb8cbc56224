"""Mark a class's saved notebooks, without running any of their code.

`humops mark` is the public door. Read in this order: `assignment` (what was asked),
`roster` (of whom), `submissions` (what came back), `owners` (whose it is), `grades`,
and then `uploads` and `pages`, which write the results.
"""

__all__: list[str] = []
