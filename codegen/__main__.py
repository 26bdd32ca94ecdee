"""The commands behind `make generate` and `make registry`."""

import argparse
import sys
from pathlib import Path

from codegen.bundle import SchemaError
from codegen.generate import generate, read_spec
from codegen.registry.check import IANA, check
from codegen.registry.facts import RegistryError

PROJECT = Path(__file__).parent.parent


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m codegen")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("generate", help="write generated/ and docs/model.md from schema/")
    registry = commands.add_parser("registry", help="compare schema/ with IANA's registries")
    registry.add_argument("source", nargs="?", default=IANA, help="a path or URL; default IANA's")
    registry.add_argument("--save", action="store_true", help="record its facts for the tests")
    options = parser.parse_args(arguments)
    try:
        if options.command == "registry":
            return 0 if check(options.source, read_spec(PROJECT), save=options.save) else 1
        generate(PROJECT)
    except (SchemaError, RegistryError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
