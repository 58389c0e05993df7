"""Warns of a flag that takes one value and is given several."""

import copy
from collections.abc import Sequence
from typing import Any

from typer.core import TyperCommand, TyperOption

from kempe.errors import warn
from kempe.wording import listing, quoted


class RepeatWarningCommand(TyperCommand):
    """A command that says which values of a repeated flag it drops."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        rest = super().parse_args(ctx, list(args))
        if ctx.resilient_parsing:  # The shell is completing the line, and a warning would garble it.
            return rest
        given = self._every_value(ctx, args)
        for flag in self.params:
            if isinstance(flag, TyperOption) and not flag.multiple and flag.name in given:
                _warn_of_dropped(flag, given[flag.name])
        return rest

    def _every_value(self, ctx: Any, args: list[str]) -> dict[str, Any]:
        """Parse the arguments again, as if every flag could be repeated."""
        twin = copy.copy(self)
        twin.params = [copy.copy(parameter) for parameter in self.params]
        for flag in twin.params:
            if isinstance(flag, TyperOption):
                flag.multiple = True
        values, _, _ = twin.make_parser(ctx).parse_args(list(args))
        return values


def _warn_of_dropped(flag: TyperOption, values: Sequence[Any]) -> None:
    kept = values[-1]
    dropped = [value for value in dict.fromkeys(values) if value != kept]
    if dropped:
        others = listing(_as_typed(flag, value) for value in dropped)
        verb = "is" if len(dropped) == 1 else "are"
        warn(f"{others} {verb} dropped, as only the last counts: {_as_typed(flag, kept)}")


def _as_typed(flag: TyperOption, value: Any) -> str:
    if flag.is_flag:
        return flag.opts[0] if value else flag.secondary_opts[0]
    is_one_word = value.split() == [value]
    return f"{flag.opts[0]} {value if is_one_word else quoted(value)}"
