"""Checks a CSV log against a Declare model with Declare4Py. Usage: declare.py MODEL LOG"""

import csv
import sys
import time
from collections import defaultdict

from Declare4Py.D4PyEventLog import D4PyEventLog
from Declare4Py.ProcessMiningTasks.ConformanceChecking.MPDeclareAnalyzer import MPDeclareAnalyzer
from Declare4Py.ProcessModels.DeclareModel import DeclareModel
from pm4py.objects.log.obj import Event, EventLog, Trace

LETTER, TIME = "concept:name", "time:timestamp"


def read_log(path: str) -> D4PyEventLog:
    """Declare4Py itself reads only XES, which would take it longer."""
    traces: defaultdict[str, Trace] = defaultdict(Trace)
    with open(path, newline="") as file:
        for row in csv.DictReader(file):
            traces[row["id"]].append(Event({LETTER: row["event"], TIME: row["time"]}))
    keys = {"pm4py:param:activity_key": LETTER, "pm4py:param:timestamp_key": TIME}
    return D4PyEventLog(log=EventLog(traces.values(), properties=keys))


def main(model_path: str, log_path: str) -> None:
    started = time.perf_counter()
    model = DeclareModel().parse_from_file(model_path)
    results = MPDeclareAnalyzer(read_log(log_path), model, consider_vacuity=True).run()
    states = [results.retrieve_metric(one, "state") for trace in results.model_check_res for one in trace]
    print(f"seconds {time.perf_counter() - started}")
    print("model" if states and all(states) else "not a model")


if __name__ == "__main__":
    main(*sys.argv[1:])
