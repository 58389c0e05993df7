"""What `verify` returns."""

import dataclasses


@dataclasses.dataclass(frozen=True)
class Verdict:
    """True if the answer is valid.

    Attributes:
        value: The answer's value, counted afresh; None if it has none.
        reason: Why the answer is rejected; None if it is valid.
    """

    value: float | None
    reason: str | None = None

    @property
    def valid(self) -> bool:
        return self.reason is None

    def __bool__(self) -> bool:
        return self.valid
