"""Any executor or a Dask client, as a place to run functions on something large that is sent only once."""

import collections
import contextlib
import logging
import math
import pickle
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.recognition import is_instance
from kempe.machine import usable_cores

MOST_HELD = 3
CONNECT_SECONDS, CLOSE_SECONDS, RECOUNT_SECONDS, BROADCAST_SECONDS = 10, 2, 1, 2

# What this process has been sent as a worker, the latest last.
_held: collections.OrderedDict[str, Any] = collections.OrderedDict()
_held_lock = threading.Lock()


class Shared(NamedTuple):
    """A pickled value that a worker keeps under its name. Later calls send the name alone."""

    name: str
    content: bytes | None


class NotHeldError(Exception):
    """The worker has not been sent the shared value."""


class Cluster:
    def __init__(self, executor: Any) -> None:
        self._client: Any = executor if is_instance(executor, "distributed", "Client") else None
        self._dask_options: dict[str, Any] = {}
        if is_instance(executor, "distributed.cfexecutor", "ClientExecutor"):
            self._client, self._dask_options = executor._client, executor._kwargs
        if self._client is None and not isinstance(executor, Executor):
            raise InputError(
                f"executor must be a concurrent.futures.Executor or a Dask client, not {executor!r}"
            )
        self._executor: Executor = executor
        if self._client is not None:  # Dask would take equal calls for one.
            self._executor = self._client.get_executor(**{**self._dask_options, "pure": False})
        self._threads, self._counted_at = 1, -math.inf
        self._attempts: set[Future[Any]] = set()

    @property
    def size(self) -> int:
        """Return how many functions can run at once. A Dask cluster may grow and shrink."""
        if self._client is None:
            return getattr(self._executor, "_max_workers", None) or usable_cores()
        if time.monotonic() > self._counted_at + RECOUNT_SECONDS and not self.lost:
            with contextlib.suppress(Exception):  # The scheduler may be going.
                workers = self._dask_options.get("workers")
                self._threads = sum(
                    self._client.nthreads(workers, callback_timeout=RECOUNT_SECONDS / 2).values()
                )
            self._counted_at = time.monotonic()
        return max(1, self._threads)

    @property
    def lost(self) -> bool:
        """Whether a Dask client has lost its scheduler, which leaves its futures waiting."""
        return self._client is not None and self._client.status != "running"

    def share(self, value: Any) -> Shared:
        """Send the value to a Dask cluster's present workers. Any other worker gets it when it asks."""
        try:
            shared = Shared(uuid.uuid4().hex, pickle.dumps(value))
        except (AttributeError, TypeError, pickle.PicklingError) as error:
            raise InputError(f"the instance cannot be sent to other processes: {error}") from None
        self.broadcast(_hold, shared, seconds=BROADCAST_SECONDS)
        return shared

    def broadcast(self, function: Callable[[Any], None], argument: Any, *, seconds: float = 0) -> None:
        """Call a function on each Dask worker, and wait only so long: one of them may be stuck."""

        def send() -> None:
            with contextlib.suppress(Exception):  # If the cluster is gone, the next call will show it.
                self._client.run(function, argument, on_error="ignore")

        if self._client is not None and not self.lost:
            sending = threading.Thread(target=send, daemon=True)
            sending.start()
            sending.join(seconds)

    def cancel(self) -> None:
        """Withdraw the calls that have not begun."""
        for attempt in list(self._attempts):
            attempt.cancel()

    def submit(self, shared: Shared, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """Call `function(value, *arguments)` on a worker. Every failure ends up in the future."""
        outcome: Future[Any] = Future()

        def send(sent: Shared) -> None:
            try:
                self._attempts.add(attempt := self._executor.submit(_Call(sent, function, arguments)))
                attempt.add_done_callback(receive)
            except Exception as failure:
                outcome.set_exception(failure)

        def receive(attempt: Future[Any]) -> None:
            self._attempts.discard(attempt)
            failure = (
                ConnectionError("the task was cancelled") if attempt.cancelled() else attempt.exception()
            )
            if isinstance(failure, NotHeldError):
                threading.Thread(
                    target=send, args=(shared,), daemon=True
                ).start()  # This may be Dask's own loop.
            elif failure is not None:
                outcome.set_exception(failure)
            else:
                outcome.set_result(attempt.result())

        send(shared._replace(content=None))
        return outcome


class _Call:
    """A call with its arguments, as one object so that Dask does not take them apart."""

    def __init__(self, shared: Shared, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self._shared, self._function, self._arguments = shared, function, arguments

    def __call__(self) -> Any:
        return self._function(_opened(self._shared), *self._arguments)


def _hold(shared: Shared) -> None:
    _opened(shared)


def _opened(shared: Shared) -> Any:
    with _held_lock:
        if shared.name not in _held:
            if shared.content is None:
                raise NotHeldError
            _held[shared.name] = pickle.loads(shared.content)
            if len(_held) > MOST_HELD:
                _held.popitem(last=False)
        _held.move_to_end(shared.name)
        return _held[shared.name]


@contextlib.contextmanager
def dask_client(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'kempe[cluster]'") from None
    with _silenced(logging.getLogger("distributed")):  # Kempe says in a line what went wrong.
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"the scheduler at {address} cannot be reached: {error}") from None
        try:
            yield client
        finally:
            with contextlib.suppress(Exception):  # The scheduler may be gone.
                client.close(timeout=CLOSE_SECONDS)


@contextlib.contextmanager
def _silenced(log: logging.Logger) -> Iterator[None]:
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        log.setLevel(level)
