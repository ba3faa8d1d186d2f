"""Do an experiment's jobs, here or on several cores."""

import logging
import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.evaluation.experiment import Experiment, Job, comes_once
from robot_dancer.evaluation.trials import Scores

Outcome = list[Scores] | RobotDancerError | MemoryError

_MOST_ON_WINDOWS = 61
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_WARNINGS = logging.getLogger("robot_dancer.files")

_experiment: Experiment
"""In a worker, sent once and not with each job, since it holds the whole noise."""


def usable_cores() -> int:
    """Count the cores that this process may run on, which a cluster's scheduler may limit."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else min(os.cpu_count() or 1, _MOST_ON_WINDOWS)


@contextmanager
def _filtering(keep: Callable[[logging.LogRecord], bool]) -> Iterator[None]:
    _WARNINGS.addFilter(keep)
    try:
        yield
    finally:
        _WARNINGS.removeFilter(keep)


@contextmanager
def warning_once() -> Iterator[None]:
    """Drop a warning that has been given, as each job of a damaged file would give it again."""
    given: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        known = record.getMessage() in given
        given.add(record.getMessage())
        return not known

    with _filtering(is_new):
        yield


def _attempt(experiment: Experiment, job: Job) -> Outcome:
    try:
        return experiment.do(job)
    except RobotDancerError as error:
        return RobotDancerError(str(error))  # without the traceback, which holds the sound
    except MemoryError:
        return MemoryError()


def _start_worker(pickled: Path) -> None:
    """Read the experiment from a file, since a full pipe would start the workers one by one."""
    global _experiment
    _experiment = pickle.loads(pickled.read_bytes())

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


def _work(job: Job) -> tuple[Outcome, list[str]]:
    """Return the warnings too. If told to end, first end a user's command and remove its files."""
    warnings: list[str] = []

    def hold_back(record: logging.LogRecord) -> bool:
        warnings.append(record.getMessage())
        return False

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with _filtering(hold_back):
            return _attempt(_experiment, job), warnings
    except KeyboardInterrupt:
        os._exit(1)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _workers_starting() -> Iterator[None]:
    """Have new processes inherit one thread each, and a deaf ear to Ctrl-C as they import."""
    added = [name for name in _ONE_THREAD if name not in os.environ]
    os.environ.update(dict.fromkeys(added, "1"))
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        for name in added:
            del os.environ[name]


def _in_parallel(pickled: Path, jobs: Sequence[Job], cores: int) -> Iterator[tuple[Job, Outcome]]:
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")  # a fork would copy locks that threads hold
    pool = ProcessPoolExecutor(cores, context, _start_worker, (pickled,))
    try:
        with _workers_starting():
            futures = {pool.submit(_work, job): job for job in jobs}
        for future in as_completed(futures):
            outcome, warnings = future.result()
            for warning in warnings:
                _WARNINGS.warning("%s", warning)
            yield futures[future], outcome
    except BrokenProcessPool:
        raise RobotDancerError(
            "a worker was killed, perhaps for want of memory; run it again with fewer --jobs"
        ) from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown()


def outcomes(
    experiment: Experiment, jobs: Sequence[Job], cores: int
) -> Generator[tuple[Job, Outcome], None, None]:
    """Yield each job with its scores or its failure, as they finish. Close it to stop the work."""
    here, portable = list[Job](), list[Job]()
    for job in jobs:
        (here if job.clip.result_of or comes_once(job.clip) else portable).append(job)
    if (cores := min(cores, len(portable))) < 2:
        here, portable = list(jobs), []
    for job in here:
        yield job, _attempt(experiment, job)
    if portable:
        with tempfile.TemporaryDirectory() as folder:
            (pickled := Path(folder, "experiment")).write_bytes(pickle.dumps(experiment))
            yield from _in_parallel(pickled, portable, cores)
