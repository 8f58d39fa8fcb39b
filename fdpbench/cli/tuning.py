"""The command that tunes a solver."""

from dataclasses import asdict
from typing import Annotated

from ..messages.wording import counted
from .experiments import command_line, running_into
from .options import AsJson, Budgets, OutFolder, Reading, Running, Sources, option
from .output import complain, reserve_for_json, say, say_fields


def tune(
    *,
    instances: Sources,
    solver: Annotated[
        str, option("The solver to tune, like hcsa, mine.py or mine.toml.", "SOLVER")
    ],
    vary: Annotated[
        list[str],
        option(
            "A parameter to vary: over a range like dup=1..20, a list like dup=[1,5,10], or all "
            "its choices like local_search. May repeat.",
            "NAME=RANGE",
        ),
    ],
    trials: Annotated[int, option("The number of settings to try. Default: 60.", "N")] = 60,
    test: Annotated[
        list[str] | None,
        option("Instances to judge the winner on. Default: a third of --instances.", "SOURCE"),
    ] = None,
    budgets: Budgets,
    out: OutFolder = None,
    as_json: AsJson = False,
    running: Running,
    reading: Reading,
) -> None:
    """Search for a solver's best parameters.

    The best setting is then compared with the defaults, on instances that the search has not seen.

    Example: fdpbench tune --instances tiny/ --solver hcsa --vary dup=1..20
    """
    say_json = reserve_for_json() if as_json else None
    from ..jobs.experiment import Experiment
    from ..tuning.tune import HELD_OUT, tune_solver

    experiment = Experiment(instances, solver, asdict(budgets) | asdict(reading))
    with running_into(running, out, "tune", "trials") as (execution, folder):
        tuning = tune_solver(
            experiment, test or [], vary, trials, execution, folder, command_line()
        )
    judgement = tuning.judgement
    pruned = sum(trial.status == "pruned" for trial in tuning.trials)
    if say_json:
        say_json(
            {
                "spec": tuning.winner.label,
                "default_gap": judgement.default.gap,
                "tuned_gap": judgement.tuned.gap,
                "p": judgement.p,
                "better": judgement.is_better,
                "verdict": judgement.verdict,
                "trials": len(tuning.trials),
                "pruned": pruned,
                "training": [member.instance.name for member in tuning.training],
                "held_out": [member.instance.name for member in tuning.held_out],
            }
        )
    else:
        training = counted(len(tuning.training), "instance")
        say_fields(
            {
                "spec": tuning.winner.label,
                "trials": f"{len(tuning.trials)} on {training}; {pruned} dropped early",
                "held out": counted(len(tuning.held_out), "instance"),
                "defaults": judgement.default,
                "tuned": judgement.tuned,
            }
        )
        say()
        say(judgement.verdict)
    if tuning.winner.mean >= tuning.default.mean:
        complain("note: no setting beat the defaults on the training instances")
    complain(f"wrote {folder / HELD_OUT / 'report.html'}")
