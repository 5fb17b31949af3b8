"""Writes a folder of synthetic CSV files that `dss import` reads."""

import argparse
import inspect
from pathlib import Path

from tests.benchmarks.generators import SHAPES


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.generators", description=__doc__)
    shapes = parser.add_subparsers(dest="shape", required=True)
    for name, shape in SHAPES.items():
        about = inspect.getdoc(shape)
        command = shapes.add_parser(name, help=about.splitlines()[0], description=about)
        command.add_argument("first_seed", metavar="seed", type=int, nargs="?", help="the same as --seed")
        command.add_argument("folder", type=Path)
        for option in list(inspect.signature(shape).parameters.values())[1:]:
            flag = f"--{option.name.replace('_', '-')}"
            if option.default is False:
                command.add_argument(flag, action="store_true")
            else:
                command.add_argument(flag, type=type(option.default), default=option.default, help="[%(default)s]")
    options = vars(parser.parse_args())
    if (seed := options.pop("first_seed")) is not None:
        options["seed"] = seed
    try:
        SHAPES[options.pop("shape")](**options)
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
