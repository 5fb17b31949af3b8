"""The one way of writing a number, as cases that Python, the report and the desk all have to meet."""

import json
from pathlib import Path

CASES = json.loads(Path(__file__).with_suffix(".json").read_text())
EXPECTED = {kind: [written for _, written in cases] for kind, cases in CASES.items()}
