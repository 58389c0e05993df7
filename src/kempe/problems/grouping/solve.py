"""`group`."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.kernels import Ints
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from .bounds.counting import counting_bound
from .check import evaluate_plan, parse_plan, verify_plan
from .documents.page import page_of
from .documents.sheets import sheets_of
from .documents.summary import by_group, describe, group_changes
from .earlier import read_earlier_plan
from .goal import GroupGoal
from .instance import Gathering, read_gathering
from .obstacles.counting import check_plain_obstacles
from .obstacles.searches import check_those_apart, explanation
from .parameters import GroupParameters
from .portfolio import METHODS, arms, start_briefly
from .variations import GroupVariations


def group(
    people: Any,
    groups: Any = None,
    *,
    size: int | None = None,
    together: Any = None,
    apart: Any = None,
    likes: Any = None,
    dislikes: Any = None,
    min_likes: int | None = None,
    balance: Any = None,
    rounds: int | None = None,
    fixed: Any = None,
    allowed: Any = None,
    **options: Unpack[Options],
) -> Result[dict[Hashable, Any]]:
    """Put people in groups, so that all rules hold, few wishes are not met, and the groups are alike.

    Args:
        people: Their names; a table with a row for each person; a table of pairs with the column `like` or
            `dislike`; or a matrix of likes, with dislikes below 0. A table is a data frame or a path.
        groups: A number of even groups, their names, a mapping from names to seats, or a table with the
            columns `group`, `seats` and perhaps `min`.
        size: The most people in a group. Without `groups`, there are as few as can take them.
        together: Who must share a group: lists of people, a table of pairs, or the name of a column that
            gives a party's label or lists other people.
        apart: Who must not share a group, likewise.
        likes: Who would like to be with whom: pairs, perhaps with a strength; a mapping; or a column's name.
        dislikes: Who would rather not, likewise.
        min_likes: The fewest likes to meet for each person, or all of theirs if they have fewer.
        balance: The columns to even out: means of numbers, and shares of categories.
        rounds: So many groupings, in which few pairs meet twice.
        fixed: The groups of some people: a mapping, a table, or a column's name.
        allowed: For some people, the groups that they may join, likewise.
        options: As for `color`.

    Returns:
        As `value`, the strength of the wishes that are not met, plus the imbalance and the repeats. As
        `solution`, each person's group, by its name or its number from 1; with `rounds`, a list of them.

    Raises:
        InputError: The people or an option cannot be used.
        ImpossibleError: It is proven that the rules cannot hold. The message says why.
        NotFoundError: No plan that keeps them was found in time.

    Examples:
        >>> plan = group(["Ann", "Bo", "Cy", "Di"], 2, likes=[("Ann", "Cy")], fixed={"Bo": 1})
        >>> plan.value, plan.classes()
        (0, [['Bo', 'Di'], ['Ann', 'Cy']])
    """
    parameters = GroupParameters(
        groups=groups,
        size=size,
        together=together,
        apart=apart,
        likes=likes,
        dislikes=dislikes,
        min_likes=min_likes,
        balance=balance,
        rounds=rounds,
        fixed=fixed,
        allowed=allowed,
    )
    return solve(GROUP, people, parameters, options)


def _prepare(gathering: Gathering, run: Run, start: Start | None) -> Search:
    goal = GroupGoal(gathering, run)
    if start is None:
        start_briefly(goal, np.random.default_rng(run.settings.seed))
    else:
        goal.offer(goal.layout.of_parties(start.solution))
    if not goal.has_plan:
        check_those_apart(goal)
    goal.prove(counting_bound(goal))
    return Search(arms(goal, run.settings.method), goal.layout.of_people, explain=lambda: explanation(goal))


def _label(gathering: Gathering, plan: Ints) -> Labelled:
    names = gathering.groups.names
    rows = zip(gathering.people, plan.T.tolist(), strict=True)
    if gathering.rounds is None:
        return Labelled({person: names[own[0]] for person, own in rows})
    return Labelled({person: [names[each] for each in own] for person, own in rows})


GROUP = Solver(
    parameters=GroupParameters,
    unit="cost",
    methods=METHODS,
    read=read_gathering,
    screen=check_plain_obstacles,
    parse=parse_plan,
    evaluate=evaluate_plan,
    verify=verify_plan,
    label=_label,
    prepare=_prepare,
    variations=GroupVariations,
    read_earlier=read_earlier_plan,
    describe=describe,
    outline=by_group,
    changes=group_changes,
    sheets=sheets_of,
    page=page_of,
)
