import json
import os
import subprocess
import sys

from tests.files.support import write
from tests.support import run_dss


def test_import_and_export():
    write("in/materials.csv", "material,notes\ncoil,new\n")
    done = run_dss("import", "in")
    assert done.returncode == 0 and "The column 'notes' is skipped" in done.stderr
    assert done.stdout.splitlines()[2].split() == ["materials", "1", "0", "0", "1"]
    assert json.loads(run_dss("export", "out.xlsx", "--json").stdout) == {"status": "exported", "files": ["out.xlsx"]}
    again = json.loads(run_dss("import", "out.xlsx", "--json").stdout)
    assert again["tables"]["materials"] == {"added": 0, "changed": 0, "removed": 0, "rows": 1}


def test_a_failed_import_leaves_no_database():
    write("sales.csv", "material\ncoil\n")
    done = run_dss("import", "sales.csv", "--json")
    assert done.returncode == 1 and json.loads(done.stdout)["problems"][0]["place"] == "sales.csv, line 2"
    assert run_dss("import", "sales.csv", "--decimal", ";").returncode == 2
    assert os.listdir() == ["sales.csv"]


def test_the_package_loads_no_heavy_library():
    script = "import sys, dss.files; print(*{'pandas', 'numpy', 'xlsxwriter', 'python_calamine'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "\n"
