"""Conic problems from DataFrames, under the user's own keys."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Optional

from cleave._jvm import frame, java
from cleave.settings import Settings
from cleave.solution import RowsSolution

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


class KeyedSolution(RowsSolution):
    """The result of a :class:`KeyedProblem`. Close it, or use ``with``, to free the rows."""

    @property
    def variables(self) -> DataFrame:
        """``column, value, dual``."""
        return frame(self._java.variables())

    @property
    def rows(self) -> DataFrame:
        """``row, value, dual``, cached on the executors until the solution is closed."""
        return frame(self._java.rows())

    @property
    def gap(self) -> float:
        """The relative duality gap."""
        return float(self._java.gap())

    def close(self) -> None:
        self._java.close()

    def __enter__(self) -> KeyedSolution:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _repr_html_(self) -> str:
        return str(java("io.Reports").html(self._java))


@dataclass(frozen=True)
class KeyedProblem:
    """A conic problem whose rows stay on the executors. The tables' columns are:

    - ``variables``: column, cost, lower, upper, and optionally block
    - ``coefficients``: row, column, value
    - ``constraints``: row, lower, upper, and optionally block
    - ``cones``: row, cone, position, kind, offset
    - ``quadratic``: left, right, value
    """

    variables: DataFrame
    coefficients: Optional[DataFrame] = None
    constraints: Optional[DataFrame] = None
    cones: Optional[DataFrame] = None
    quadratic: Optional[DataFrame] = None
    constant: float = 0.0
    maximize: bool = False

    def solve(
        self, settings: Settings = Settings(), start: Optional[DataFrame] = None
    ) -> KeyedSolution:
        """Solves the problem, from a table of ``column, value`` if that is given."""
        keyed = java("KeyedProblem")
        problem = (keyed.maximize if self.maximize else keyed.minimize)(self.variables._jdf)
        for method, table in (
            ("withCoefficients", self.coefficients),
            ("withConstraints", self.constraints),
            ("withCones", self.cones),
            ("withQuadratic", self.quadratic),
            ("startingFrom", start),
        ):
            if table is not None:
                problem = getattr(problem, method)(table._jdf)
        with settings._solving() as java_settings:
            return KeyedSolution(problem.withConstant(float(self.constant)).solve(java_settings))
