"""The labels of pandas' DataFrames and Series. pandas itself is never imported here."""

import csv
import sys
import warnings
from collections import Counter
from collections.abc import Iterable
from typing import Any

from . import _cells, _flowblock

# Enough rows for the reader to tell what each column means.
_SAMPLE_ROWS = 200


def is_frame(given: object) -> bool:
    return _is_pandas(given, "DataFrame")


def _is_pandas(given: object, kind: str) -> bool:
    return "pandas" in sys.modules and isinstance(given, getattr(sys.modules["pandas"], kind))


def _names(labels: Iterable[object]) -> list[str]:
    return [" ".join(map(str, it)) if isinstance(it, tuple) else str(it) for it in labels]


def counts_from_zero(names: list[str] | None) -> bool:
    """Whether these are the labels that pandas gives when there are none."""
    return names is not None and all(name == str(row) for row, name in enumerate(names))


def job_and_machine_names(times: Any) -> tuple[list[str], list[str]] | tuple[None, None]:
    """The labels of a DataFrame of times, with a warning if it looks like a sheet with more."""
    if not is_frame(times):
        return None, None
    if any(isinstance(caption, str) for caption in times.columns):
        try:
            [(sheet, _)] = parse(times.head(_SAMPLE_ROWS))
        except ValueError:
            pass  # The reader has no other meaning to offer.
        else:
            if sheet.machines != times.shape[1]:
                warnings.warn(
                    f"Instance takes each of the {times.shape[1]} columns as a machine; "
                    f"flowblock.read would take the frame as {sheet.reading}",
                    stacklevel=2,
                )
    return _names(times.index), _names(times.columns)


def by_label(given: Any, names: list[str] | None, may_lack: bool = False) -> Any:
    """A Series in the order of `names`. With `may_lack`, None stands for a name that it lacks."""
    if names is None or not _is_pandas(given, "Series"):
        return given
    entries = given.to_numpy(dtype=object)
    rows = _rows(_names(given.index), names, may_lack)
    return [None if row is None else entries[row] for row in rows]


def tables_by_label(tables: Any, names: list[str] | None, by_family: bool) -> Any:
    """A list of tables, with each DataFrame in the order of the jobs or the families' numbers."""
    if not isinstance(tables, list | tuple):
        return tables

    def ordered(table: Any) -> Any:
        order = _names(range(len(table))) if by_family else names
        if order is None:
            return table
        return table.iloc[_rows(_names(table.index), order), _rows(_names(table.columns), order)]

    return [ordered(table) if is_frame(table) else table for table in tables]


def _rows(labels: list[str], names: list[str], may_lack: bool = False) -> list[int | None]:
    """Where each of `names` is among `labels`."""
    in_order: list[int | None] = list(range(len(labels)))
    if labels == names:
        return in_order
    rows = {label: row for row, label in enumerate(labels)}
    lacking = [name for name in names if name not in rows]
    if lacking and len(labels) == len(names):
        if counts_from_zero(labels) or counts_from_zero(names):
            return in_order
        if len(lacking) == len(names):
            message = f"no label, such as {labels[0]!r}, is a name, so they are taken in order"
            warnings.warn(message, stacklevel=3)
            return in_order
    # A label that is no name may be a misspelling of one that is lacking.
    if lacking and not (may_lack and rows.keys() <= set(names)):
        raise ValueError(f"nothing has the label {lacking[0]!r}")
    for counts in (Counter(names), Counter(labels)):
        if repeated := [name for name in names if counts[name] > 1]:
            raise ValueError(f"the label {repeated[0]!r} is repeated; give a list instead")
    return [rows.get(name) for name in names]


def parse(
    frame: Any,
    layout: str | None = None,
    decimal: str | None = None,
    request: dict[str, Any] | None = None,
) -> list[tuple[_flowblock.Instance, list[str]]]:
    """What the reader makes of the frame as a sheet, with its warnings."""
    found = _flowblock.parse(as_sheet(frame), layout or "csv", decimal, request)
    if _has_index_as_machine(frame, found[0][0]):
        labelled = frame.set_axis(_names(frame.index)).rename_axis("job")
        return _flowblock.parse(as_sheet(labelled), layout or "csv", decimal, request)
    return found


def _has_index_as_machine(frame: Any, instance: _flowblock.Instance) -> bool:
    """In a file, an index of numbers is one more column. Here it is known to hold labels."""
    machines = set(instance.machine_names or (f"M{it + 1}" for it in range(instance.machines)))
    if frame.index.nlevels > 1:
        return instance.jobs == len(frame) and not machines <= set(_names(frame.columns))
    return frame.index.name is not None and str(frame.index.name) in machines


def as_sheet(frame: Any) -> bytes:
    """The frame as a CSV file. An index of integers without a name only numbers the rows."""
    has_index = frame.index.dtype.kind not in "iu" or frame.index.name is not None
    has_captions = has_index or not counts_from_zero(_names(frame.columns))
    if has_captions and not has_index and frame.columns.dtype.kind in "iuf":
        # Numbers alone would pass for a job's times.
        frame = frame.add_prefix("M")
    pandas = sys.modules["pandas"]
    cells = {number: _cells.texts(column) for number, (_, column) in enumerate(frame.items())}
    shown = pandas.DataFrame(cells, range(len(frame)), dtype=object).set_axis(frame.columns, axis=1)
    if has_index:
        levels = map(frame.index.get_level_values, range(frame.index.nlevels))
        labels = [_cells.texts(level, are_labels=True) for level in levels]
        index = pandas.MultiIndex.from_arrays(labels, names=frame.index.names)
        shown.index = index if frame.index.nlevels > 1 else index.get_level_values(0)
    # In a file without commas, the reader would take a blank for the end of a cell.
    quoting = csv.QUOTE_MINIMAL if has_index or frame.shape[1] > 1 else csv.QUOTE_ALL
    # Every cell is text by now, so pandas only lays them out.
    text: str = shown.to_csv(index=has_index, header=has_captions, quoting=quoting)
    return text.encode()
