"""Records and verdicts."""

import functools
import html
import json
from collections.abc import Iterator, Sequence
from typing import Any, overload

from . import _matrices, _native
from ._errors import InputError, import_extra
from ._plot import draw
from ._registry import make_registry
from ._specs import FilePath, as_path, as_specs, as_text

Row = dict[str, Any]

_MOST_SHOWN = 200


def _ends_of(rows: list[list[str]]) -> list[list[str]]:
    """A heading and rows, without the middle of a long table."""
    if len(rows) <= _MOST_SHOWN + 1:
        return rows
    half = _MOST_SHOWN // 2
    return [*rows[: half + 1], ["..."] * len(rows[0]), *rows[-half:]]


def _html_table(rows: list[list[str]]) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", cells) for cells in rows[1:])
    return f"<table><thead>{line('th', rows[0])}</thead><tbody>{body}</tbody></table>"


def _data_frame(rows: list[Row]) -> Any:
    """A rate without an estimate is NaN there, even if no row has one."""
    numbers = [{key: float("nan") if v is None else v for key, v in row.items()} for row in rows]
    return import_extra("pandas", "pandas").DataFrame(numbers)


class Results(Sequence[Row]):
    """The records of an experiment: each a dict with the columns of `fecsim show --format json`."""

    def __init__(self, native: _native.Results) -> None:
        self._native = native
        self.name: str = native.name

    @functools.cached_property
    def _records(self) -> list[Row]:
        records: list[Row] = json.loads(self._native.json())
        return records

    def __len__(self) -> int:
        return len(self._records)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._records)

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> "Results": ...

    def __getitem__(self, index: int | slice) -> "Row | Results":
        if isinstance(index, str):
            raise TypeError(
                f"results are a list of points; a column is [point[{index!r}] for point in results]"
                f", or results.to_pandas()[{index!r}]"
            )
        if isinstance(index, slice):
            return Results(self._native.select(range(len(self))[index]))
        return self._records[index]

    def only(self, text: str) -> "Results":
        """The points whose 'CODEC on CHANNEL' contains the text, as with `--only`."""
        return Results(self._native.only(as_text(str(text))))

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each record."""
        return _data_frame(self._records)

    def plot(
        self,
        metric: str | Sequence[str] = "fer",
        *,
        x: str | None = None,
        theory: bool = False,
        title: str | None = None,
        ax: Any = None,
    ) -> Any:
        """Draws the curves of `fecsim plot` with matplotlib, and returns the Axes.

        There is a panel for each metric and kind of channel; several give an array of Axes, and
        `ax` may give as many. `x` is the parameter along x, and `theory` adds the exact curves.
        """
        metrics = [name.strip() for names in as_specs(metric) for name in names.split(",")]
        if not metrics:
            raise InputError("metric is empty")
        registry = make_registry(folders=self._native.folders) if theory else None
        columns, panels = self._native.figure(metrics, as_text(x or ""), registry)
        return draw(panels, columns, self.name if title is None else title, ax)

    def save(self, path: FilePath) -> None:
        """Writes a new result file. One that exists is never replaced."""
        self._native.save(as_path(path))
        self._keep_matrices(as_path(path))

    def _matrix_files(self) -> dict[str, bytes]:
        return _matrices.files_of(self._native.codecs(), self._native.folders)

    def _keep_matrices(self, result_file: str) -> None:
        _matrices.copy_beside(result_file, self._matrix_files())

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_results, (self._native, self._matrix_files())

    def __str__(self) -> str:
        return self._native.text().rstrip("\n")

    def __repr__(self) -> str:
        return "\n".join(row[0] for row in _ends_of([[line] for line in str(self).splitlines()]))

    def _repr_html_(self) -> str:
        return _html_table(_ends_of(self._native.table()))


def _unpickle_results(native: _native.Results, files: dict[str, bytes]) -> Results:
    _matrices.restore(files)
    return Results(native)


def load(path: FilePath) -> Results:
    """Reads a result file, or the folder of shards of a submitted run."""
    return Results(_native.load(as_path(path)))


class Report(Sequence[Row]):
    """The verdict of `verify` or `check`, with the rows of their `--format json`.

    It is true if all passed, so that `assert fecsim.verify(...)` is a test.
    """

    def __init__(self, passed: bool, messages: list[tuple[str, str]], told: set[str]) -> None:
        self.passed: bool = passed
        self.findings: list[str] = [text for kind, text in messages if kind in told]
        """What the command says beside its table."""
        texts = dict(messages)
        self._rows: list[Row] = json.loads(texts.get("json", "[]"))
        self._table = texts.get("table", "")

    def __bool__(self) -> bool:
        return self.passed

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...

    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        return self._rows[index]

    def to_pandas(self) -> Any:
        """The rows as a DataFrame."""
        return _data_frame(self._rows)

    def __repr__(self) -> str:
        return self._table + "\n".join([*self.findings, "passed" if self.passed else "FAILED"])

    def _repr_html_(self) -> str:
        names = list({name: None for row in self._rows for name in row})
        values = [[row.get(name, "") for name in names] for row in self._rows]
        cells = [[f"{v:.3g}" if isinstance(v, float) else str(v) for v in row] for row in values]
        lines = "".join(f"{html.escape(line)}<br>" for line in self.findings)
        verdict = "passed" if self.passed else "FAILED"
        return f"{_html_table(_ends_of([names, *cells]))}<p>{lines}<b>{verdict}</b></p>"
