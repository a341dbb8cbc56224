# The packages are listed once, in pyproject.toml.
name: humops
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - .[book,test]
