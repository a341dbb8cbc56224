format: jb-book
root: book/index
parts:
  - caption: Chapters
    chapters:
      - glob: notebooks/*
  - caption: Manual
    chapters:
      - file: book/install
      - file: book/teaching
      - file: book/marking
      - file: book/files
      - file: book/planning
      - file: book/command_line
      - file: book/api
        sections:
          - glob: book/api/*
      - file: book/replication
        sections:
          - glob: book/replication/*
      - file: book/performance
      - file: book/limits
      - file: book/contributing
      - file: book/bibliography
