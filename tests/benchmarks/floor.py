"""The floor: the quickest of HiGHS's algorithms on the matrix that dss writes."""

from functools import partial

from tests.benchmarks.processes import python

# Interior point runs with crossover, as it does in dss. The likely winner goes first, since its time caps the others'.
FOR_LINEAR = ("ipx", "hipo", "simplex")
FOR_INTEGER = ("simplex", "ipx", "hipo")


def best_algorithm(matrix, written, gap, time_limit, algorithms=None):
    """Tries each once on the matrix of the run `written`.

    Returns the winner's name, a job that runs it, and a line on all the trials.
    """

    def run(algorithm, limit):
        options = ["--sense", written["sense"], "--gap", gap, "--time-limit", limit]
        return python("-m", "tests.benchmarks.highs_alone", matrix, algorithm, *options)

    algorithms = algorithms or (FOR_INTEGER if written["integer_variables"] else FOR_LINEAR)
    times, trials, notes = {}, {}, []
    for algorithm in algorithms:
        limit = min([time_limit, *(seconds + 1 for seconds in times.values())])
        trials[algorithm] = run(algorithm, limit)
        answer = trials[algorithm].answer
        if answer["status"] == "optimal":
            times[algorithm] = answer["solve_seconds"]
            notes.append(f"{algorithm} {times[algorithm]:.2f} s")
        elif answer["status"] in ("feasible", "no_plan"):
            notes.append(f"{algorithm} stopped after {answer['solve_seconds']:.1f} s")
        else:
            notes.append(f"{algorithm} {answer['status']}")
    best = min(times, key=times.get, default=algorithms[0])
    unused, again = [trials[best]], partial(run, best, time_limit)
    return best, lambda: unused.pop() if unused else again(), f"HiGHS's algorithms: {', '.join(notes)}."
