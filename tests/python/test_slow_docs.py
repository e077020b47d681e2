import inspect
import re

import nbclient
import nbformat
import pytest
from support import ROOT, run_page

import fecsim


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page):
    assert run_page(page).stdout


def test_the_notebook_shows_tables_and_figures():
    notebook = nbformat.read(ROOT / "examples/python/tour.ipynb", as_version=4)
    client = nbclient.NotebookClient(notebook, timeout=300)
    client.create_kernel_manager().transport = "ipc"
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MPLBACKEND")
        client.execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("text/html"), kinds.count("image/png")) == (3, 2)


def test_the_stub_has_the_names_of_the_native_module():
    stub = (ROOT / "python/fecsim/_native.pyi").read_text()
    declared = set(re.findall(r"(?:def|class) ([A-Za-z]\w*)", stub))
    members = vars(fecsim._native)
    classes = [member for member in members.values() if isinstance(member, type)]
    names = {*members, *(name for cls in classes for name in vars(cls))}
    assert declared == {name for name in names if not name.startswith("_")}


def test_all_that_is_public_has_a_docstring():
    for name in fecsim.__all__:
        value = getattr(fecsim, name)
        methods = inspect.getmembers(value, inspect.isfunction) if isinstance(value, type) else []
        for own, member in [(name, value), *methods]:
            assert own.startswith("_") or member.__doc__, own
