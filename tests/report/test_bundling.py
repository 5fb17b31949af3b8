"""The modules of the report, joined into one script."""

import pytest

from dss.report.bundling import bundle


def bundled(folder, **modules):
    for name, source in modules.items():
        (folder / f"{name}.js").write_text(source)
    return bundle(folder / "start.js")


def test_each_module_runs_once_and_keeps_its_names_to_itself(tab, tmp_path):
    script = bundled(
        tmp_path,
        count="const own = [];\nexport function next() { return own.push(0); }\n",
        first='import { next } from "./count.js";\nconst own = 10;\nexport const first = own * next();\n',
        start='import {\n  next as then,\n} from "./count.js";\nimport { first } from "./first.js";\n'
        "globalThis.found = [first, then(), typeof own];\n",
    )
    assert tab.evaluate("script => (new Function(script)(), found)", script) == [10, 2, "undefined"]


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ('import { a } from "./start.js";', "in a circle"),
        ('import * as all from "./other.js";', "cannot be bundled"),
        ("export let changing = 1;", "cannot be bundled"),
        ("export default 1;", "cannot be bundled"),
    ],
)
def test_what_would_not_work_as_a_module_does_is_refused(tmp_path, source, said):
    with pytest.raises(ValueError, match=said):
        bundled(tmp_path, start=source)
