"""Times HiGHS on the LP that HighsInput.java wrote, and prints the result as JSON.

Usage: run_highs.py DIRECTORY minimize|maximize SOLVER SECONDS
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray

ID, NUMBER = ">i8", ">f8"
COLUMN = np.dtype([("id", ID), ("cost", NUMBER), ("lower", NUMBER), ("upper", NUMBER)])
ROW = np.dtype([("id", ID), ("lower", NUMBER), ("upper", NUMBER)])
ENTRY = np.dtype([("row", ID), ("column", ID), ("value", NUMBER)])


def positions(ids: NDArray[np.int64], wanted: NDArray[np.int64]) -> NDArray[np.intp]:
    """Where each wanted id stands among the ids."""
    distinct, first = np.unique(ids, return_index=True)
    if len(distinct) < len(ids):
        raise ValueError("two rows or two columns have the same id")
    found = first[np.searchsorted(distinct, wanted).clip(max=len(ids) - 1)]
    if not np.array_equal(ids[found], wanted):
        raise ValueError("an entry has an unknown row or column")
    return found


def read(directory: Path, maximize: bool) -> highspy.HighsLp:
    columns = np.fromfile(directory / "columns", COLUMN)
    rows = np.fromfile(directory / "rows", ROW)
    entries = np.fromfile(directory / "entries", ENTRY)
    column, row = positions(columns["id"], entries["column"]), positions(rows["id"], entries["row"])
    cells, cell = np.unique(column * len(rows) + row, return_inverse=True)
    lp = highspy.HighsLp()
    lp.sense_ = highspy.ObjSense.kMaximize if maximize else highspy.ObjSense.kMinimize
    lp.num_col_, lp.num_row_ = len(columns), len(rows)
    lp.col_cost_ = columns["cost"].astype(float)
    lp.col_lower_, lp.col_upper_ = columns["lower"].tolist(), columns["upper"].tolist()
    lp.row_lower_, lp.row_upper_ = rows["lower"].tolist(), rows["upper"].tolist()
    lp.a_matrix_.format_ = highspy.MatrixFormat.kColwise
    lp.a_matrix_.start_ = np.searchsorted(cells, np.arange(len(columns) + 1) * len(rows)).tolist()
    lp.a_matrix_.index_ = (cells % len(rows)).tolist()
    lp.a_matrix_.value_ = np.bincount(cell, weights=entries["value"]).tolist()
    return lp


def require(status: highspy.HighsStatus, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS refuses {what}")


def solve(lp: highspy.HighsLp, solver: str, seconds: float) -> dict[str, object]:
    highs = highspy.Highs()
    require(highs.setOptionValue("output_flag", False), "to be silent")
    require(highs.setOptionValue("solver", solver), f"the solver {solver}")
    require(highs.setOptionValue("run_crossover", "off"), "to leave out crossover")
    require(highs.setOptionValue("time_limit", seconds), "the time limit")
    require(highs.passModel(lp), "the LP")
    wall, cpu = time.perf_counter(), time.process_time()
    highs.run()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    status, info = highs.getModelStatus(), highs.getInfo()
    result: dict[str, object] = {
        "version": highs.version(),
        "status": highs.modelStatusToString(status).lower(),
        "iterations": max(info.simplex_iteration_count, info.ipm_iteration_count),
        "seconds": wall,
        "cpuSeconds": cpu,
    }
    if status == highspy.HighsModelStatus.kOptimal:
        result["objective"] = info.objective_function_value
    return result


if __name__ == "__main__":
    folder, sense, method, cap = sys.argv[1:]
    print(json.dumps(solve(read(Path(folder), sense == "maximize"), method, float(cap))))
