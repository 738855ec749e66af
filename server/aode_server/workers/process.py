"""A worker process on the event loop. Whatever blocks is left to a thread."""

import _thread
import asyncio
import contextlib
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from aode_solver.workers import WorkerError
from aode_solver.workers.process import Job, Worker

_Result = TypeVar("_Result")


async def run(worker: Worker, job: Job) -> WorkerError | None:
    """Run a job to its end or its limit. Its callbacks are called on the event loop."""
    loop = asyncio.get_running_loop()

    def receive(item: object) -> None:
        job.on_item(item)  # looked up late, since cancelling the job replaces it

    def deliver(item: object) -> None:
        loop.call_soon_threadsafe(receive, item)

    worker.start_clock(job)
    ending = in_thread(partial(worker.converse, job, deliver))
    try:
        while not ending.done():
            await asyncio.wait([ending], timeout=worker.watch(job))
        return ending.result()
    finally:
        ending.cancel()


def in_thread(call: Callable[[], _Result]) -> asyncio.Future[_Result]:
    """Return the call's future. An executor's threads are few, and hold up the program's exit."""
    outcome: Future[_Result] = Future()
    outcome.set_running_or_notify_cancel()

    def settle() -> None:
        with contextlib.suppress(RuntimeError):  # the loop has closed
            try:
                outcome.set_result(call())
            except Exception as error:
                outcome.set_exception(error)

    # `threading` would hold up the event loop until the new thread has had a core and the GIL.
    _thread.start_new_thread(settle, ())
    return asyncio.wrap_future(outcome)
