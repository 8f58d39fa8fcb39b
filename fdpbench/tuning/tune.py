"""`fdpbench tune`, from its instances to its output folder."""

import random
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..analysis.comparison import Comparison
from ..catalogue.sources import CataloguedInstance
from ..errors import InputError
from ..experiment.checked_run import CheckedRun
from ..experiment.estimate import estimated_time
from ..experiment.runner import Execution, Runner
from ..experiment.task import plan_tasks
from ..formats.plumbing.csv_text import dump_csv
from ..formats.plumbing.files import write_file
from ..jobs.experiment import Experiment
from ..jobs.publish import output_folder, publish
from ..jobs.targets import require_own_folder
from ..messages.notices import notice
from ..report.folder import write_runs
from .judgement import Judgement, judge
from .scoring import Scorer
from .search import Search, Trial, import_optuna
from .space import parse_space

HELD_OUT, TRIALS = "held-out", "trials.csv"
_MOST_TRIALS = 100_000
Members = list[CataloguedInstance]


class Tuning(NamedTuple):
    default: Trial
    winner: Trial
    trials: list[Trial]
    training: Members
    held_out: Members
    judgement: Judgement


def tune_solver(
    experiment: Experiment,
    tests: list[str],
    varied: list[str],
    count: int,
    execution: Execution,
    out: Path,
    command: str,
) -> Tuning:
    import_optuna()
    if not 1 <= count <= _MOST_TRIALS:
        raise InputError(f"--trials is {count}; it must be from 1 to {_MOST_TRIALS:,}")
    protocol, (default, *others) = experiment.protocol(), experiment.specs()
    if others:
        raise InputError("tune takes one solver; give the values to try with --vary")
    space = parse_space(default, varied)
    given = replace(experiment, instances=tests).catalogued() if tests else None
    training, held_out = _split(experiment.catalogued(), given)
    one_trial = plan_tasks((member.instance for member in training), [default], protocol)
    if not execution.overwrite:
        require_own_folder(out, [TRIALS])
        require_own_folder(out / HELD_OUT)
    with (
        output_folder(out, execution.overwrite) as kept,
        closing(Runner(kept, execution)) as runner,
    ):
        kept.add_command(command)
        for member in (*training, *held_out):
            kept.add_instance(member)
        jobs = None if execution.scheduler else runner.jobs
        if estimate := estimated_time(one_trial * count, jobs):
            notice(f"if no trial is stored or dropped early, {estimate}")
        scorer = Scorer(kept, runner, protocol)
        search = Search(scorer, training, default, protocol.seed)
        trials = search.run(space, count, execution.progress)
        write_file(out / TRIALS, _trials_as_csv(search.default, trials))
        complete = [trial for trial in trials if trial.status == "complete"]
        if not complete:
            raise InputError(f"the solver refuses each setting that was tried: {trials[0].message}")
        winner = min(complete, key=lambda trial: trial.mean)
        assert winner.spec
        runs = scorer.runs(held_out, [default, winner.spec])
        write_runs(Comparison.of(kept), out)
    every = [run for by_instance in runs.values() for own in by_instance for run in own]
    _report_held_out(held_out, every, out / HELD_OUT, command)
    judgement = judge(held_out, runs[default.label], runs[winner.label])
    return Tuning(search.default, winner, trials, training, held_out, judgement)


def _split(members: Members, tests: Members | None) -> tuple[Members, Members]:
    """Without `tests`, every third instance by size is held out. Copies count once."""
    distinct = {member.instance.fingerprint: member for member in members}
    ordered = sorted(distinct.values(), key=lambda m: (len(m.instance.stations), m.instance.name))
    if tests is None:
        if len(ordered) < 2:
            raise InputError("tune holds instances out, so it needs two or more, or --test")
        tests = ordered[1::3]
    elif shared := [m.instance.name for m in tests if m.instance.fingerprint in distinct]:
        raise InputError(f"{shared[0]} is in both --instances and --test; it may be in only one")
    marks = {member.instance.fingerprint for member in tests}
    training = [member for member in ordered if member.instance.fingerprint not in marks]
    random.Random(0).shuffle(training)  # so that a trial is not dropped on the smallest alone
    return training, tests


def _trials_as_csv(default: Trial, trials: list[Trial]) -> str:
    rows = (
        [number, t.label, t.status, len(t.demerits), t.mean if t.demerits else None, t.message]
        for number, t in enumerate([default, *trials])
    )
    return dump_csv([["trial", "spec", "status", "instances", "score", "message"], *rows])


def _report_held_out(members: Members, runs: list[CheckedRun], out: Path, command: str) -> None:
    with output_folder(out, overwrite=True) as kept:
        kept.add_command(command)
        for member in members:
            kept.add_instance(member)
        for run in runs:
            kept.add_column(run.column)
            kept.add_run(run)
        publish(kept, out)
