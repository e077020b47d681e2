import json
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/python/hamming.py"
PROGRAM = [os.environ["FECSIM_PROGRAM"]]
PACKAGE = [sys.executable, "-m", "fecsim"]


def command(*words, program=PROGRAM, status=0, **variables):
    environment = {**os.environ, "FECSIM_PYTHON": sys.executable, **variables}
    if program[0] == PROGRAM[0]:
        environment.pop("LD_PRELOAD", None)  # a sanitized program has that library in it
    done = subprocess.run(
        [*program, *map(str, words)], capture_output=True, text=True, env=environment, timeout=120
    )
    assert done.returncode == status, done.stderr
    return done


def shown(path):
    return json.loads(command("show", path, "--format=json").stdout)


def without(records, *keys):
    dropped = {"seconds", *keys}
    return [{key: value for key, value in r.items() if key not in dropped} for r in records]


def run_page(page):
    """Runs the Python blocks of a page of the docs as one script."""
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    Path("page.py").write_text("\n".join(blocks))
    return command("page.py", program=[sys.executable])
