"""Time and memory of a piece of work."""

import cProfile
import gc
import math
import time
import tracemalloc


def race(*works, rounds=3, budget=1.0):
    """The best processor time and the result of each work.

    They take turns, so that a busy spell of the machine hits all of them. In each round, a quick
    work is repeated for its share of `budget` seconds.
    """
    best, results = [math.inf] * len(works), [None] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            deadline = time.perf_counter() + budget / rounds
            while True:
                results[index] = None
                gc.collect()
                began = time.process_time()
                results[index] = work()
                # Putting off the collector must not pass for saving its work.
                gc.collect(0)
                best[index] = min(best[index], time.process_time() - began)
                if time.perf_counter() > deadline:
                    break
    return best, results


def memory(work):
    """The bytes that the result of `work` holds, and the most that it took at once."""
    gc.collect()
    tracemalloc.start()
    result = work()
    gc.collect()
    retained, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return retained, peak


def calls(work):
    """How many functions a work calls. Unlike time, caches and the collector do not change it."""
    with cProfile.Profile() as profile:
        work()
    return sum(entry.callcount for entry in profile.getstats())
