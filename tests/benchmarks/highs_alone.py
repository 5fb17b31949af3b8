"""HiGHS alone on a matrix file, as a process of its own; prints the outcome as JSON."""

import argparse
import json
import math
import time

import highspy


def solve(matrix, algorithm, sense, gap, time_limit):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(matrix) == highspy.HighsStatus.kError:
        raise SystemExit(f"HiGHS cannot read {matrix}")
    has_integers = any(kind != highspy.HighsVarType.kContinuous for kind in highs.getLp().integrality_)
    if highs.setOptionValue("mip_lp_solver" if has_integers else "solver", algorithm) != highspy.HighsStatus.kOk:
        return {"status": "unavailable"}
    for option, value in (("mip_rel_gap", gap), ("time_limit", time_limit)):
        if highs.setOptionValue(option, value) != highspy.HighsStatus.kOk:
            raise SystemExit(f"HiGHS refuses {option} = {value}")

    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start

    info, status = highs.getInfo(), highs.getModelStatus()
    optimal = status == highspy.HighsModelStatus.kOptimal
    has_plan = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if not optimal and status != highspy.HighsModelStatus.kTimeLimit:
        return {"status": highs.modelStatusToString(status), "solve_seconds": seconds}
    # An MPS file of dss minimises the negative of what the run maximises.
    sign = sense * (1 if highs.getLp().sense_ == highspy.ObjSense.kMaximize else -1)
    value = sign * info.objective_function_value if has_plan else None
    bound = sign * info.mip_dual_bound if has_integers else value if optimal else None
    return {
        "status": "optimal" if optimal else "feasible" if has_plan else "no_plan",
        "objective_value": value,
        "bound": bound if bound is not None and math.isfinite(bound) else None,
        "solve_seconds": seconds,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("matrix")
    parser.add_argument("algorithm")
    parser.add_argument("--sense", type=int, default=-1, help="1 if the run maximises, -1 if it minimises")
    parser.add_argument("--gap", type=float, default=1e-4)
    parser.add_argument("--time-limit", type=float, default=math.inf)
    print(json.dumps(solve(**vars(parser.parse_args()))))
