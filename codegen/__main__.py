"""The commands behind `make generate` and `make registry`."""

import sys
from pathlib import Path

from codegen.generate import generate

if __name__ == "__main__":
    generate(Path(__file__).parent.parent)
    sys.exit(0)
