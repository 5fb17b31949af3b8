import gc
import sys


def main() -> None:
    # Large tables are millions of small objects with no cycles, which the collector would scan again and again.
    gc.set_threshold(200_000, 20, 100)
    try:
        from dss.cli import main as command
    except KeyboardInterrupt:
        sys.exit(130)
    try:
        command.main()
    finally:
        gc.freeze()  # spares a last scan on the way out


if __name__ == "__main__":
    main()
