"""How to solve."""

import os
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, get_args

from sahhsc_gui.model.errors import InputError

Method = Literal["auto", "paper"]
Engine = Literal["cbc", "highs"]
METHODS: tuple[Method, ...] = get_args(Method)
ENGINES: tuple[Engine, ...] = get_args(Engine)


@dataclass(frozen=True)
class Options:
    method: Method = "auto"
    engine: Engine = "cbc"
    time_limit: float = 60.0
    """Seconds; may be infinite."""
    gap: float = 1e-6
    """A network is optimal when its cost is within this share of the bound."""
    threads: int = field(default_factory=lambda: min(2, os.cpu_count() or 1))
    seed: int = 0

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"The method must be auto or paper, not {self.method!r}.")
        if self.engine not in ENGINES:
            raise InputError(f"The engine must be cbc or highs, not {self.engine!r}.")
        if not self.time_limit > 0:
            raise InputError(f"The time limit must be above 0 seconds, not {self.time_limit:g}.")
        if not 0 <= self.gap < 1:
            raise InputError(f"The gap must be 0 or more and below 1, not {self.gap:g}.")
        if self.threads < 1:
            raise InputError(f"The number of threads must be 1 or more, not {self.threads}.")
        if not 0 <= self.seed < 2**31:
            raise InputError(f"The seed must lie between 0 and {2**31 - 1}, not {self.seed}.")

    @property
    def chosen(self) -> dict[str, Any]:
        """Those that are not at their default, as keywords for `solve` and the studies."""
        defaults = asdict(Options())
        return {name: value for name, value in asdict(self).items() if value != defaults[name]}
