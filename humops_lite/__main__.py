"""``python -m humops_lite`` is ``humops``, for when that is not on the PATH."""

from humops_lite.cli import main

if __name__ == "__main__":
    main(prog_name="humops")
