"""A program in any language is a solver, and one that misbehaves costs only its own run."""

import json
import signal
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import fdpbench
from fdpbench.outside.printed_plans import printed_sols
from tests.experiment.test_failures import running
from tests.experiment.test_resuming import wait_until
from tests.outside.programs import program
from tests.support import COMMAND, ROOT, day, line, rows_of, write

DAEMON = "note(subprocess.Popen(['sleep', '99'], start_new_session=True).pid)"
DEAF = "signal.signal(signal.SIGTERM, signal.SIG_IGN)"
BAD = {
    "crashes": ("sys.stderr.write('no luck'); os.abort()", "error", "signal 6 (Aborted); it last"),
    "exits": ("sys.exit('no licence')", "error", "exit status 1; it last printed: no licence"),
    "silent": ("pass", "error", "it printed no plan"),
    "hangs": ("time.sleep(99)", "timeout", "no plan in"),
    "deaf": (f"{DEAF}; {DAEMON}; time.sleep(99)", "timeout", "no plan in"),
    "forks": (f"{DAEMON}; say(GOOD + 'Cost 3')", "feasible", ""),
    "floods": ("while True: os.write(1, b'y' * 2**20)", "error", "flooded"),
    "floods_errors": ("while True: os.write(2, b'y' * 2**20)", "timeout", "yyy"),
    "half": ("say('Route #1: 1 2')", "invalid", "cut off"),
    "half_later": ("say(GOOD + 'Cost: 3\\nRoute #1: 4'); time.sleep(99)", "feasible", ""),
    "logs": ("say('iter 1\\r[best] ' + GOOD.replace('\\n', '\\r') + 'Cost 3')", "feasible", ""),
    "lies": ("say(GOOD + 'Cost 1')", "feasible", "another cost"),
    "overloads": ("say('Route #1: 1 2 3 4\\ncost 8.0')", "invalid", "its capacity is"),
    "strays": ("say('Route #1: 1 9\\nCost 8')", "invalid", "stop 9 is not between"),
    "kills_its_group": ("os.killpg(0, signal.SIGKILL)", "error", "signal 9"),
}


@pytest.fixture
def scratch(monkeypatch):
    Path("tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("tmp").resolve()))
    return Path("tmp")


def left_running():
    return [pid for pid in Path("pids").read_text().split() if running(int(pid))]


def test_each_bad_program_costs_one_run_and_leaves_nothing(scratch):
    solvers = [program(kind, body) for kind, (body, *_) in BAD.items()]
    runs = fdpbench.compare(line(), solvers, time_limit=1.5, jobs=2).set_index("solver")
    for kind, (_, status, words) in BAD.items():
        run = runs.loc[f"{kind}.toml"]
        assert (kind, run["status"], words in run["message"]) == (kind, status, True)
    assert set(runs["travel"].dropna()) == {3}
    assert (left_running(), list(scratch.iterdir())) == ([], [])


@pytest.mark.parametrize(("sent", "body"), [(signal.SIGKILL, DEAF), (signal.SIGTERM, DAEMON)])
def test_a_killed_comparison_leaves_no_program_and_no_scratch_folder(scratch, sent, body):
    solver = program("deaf", f"{body}; note(os.getpid()); time.sleep(99)")
    options = "--instances", "tiny/queen-8", "--solvers", solver, "--time-limit", "90"
    with subprocess.Popen([*COMMAND, "compare", *options]) as bench:
        wait_until(lambda: len(Path("pids").read_text().split()) > 1)
        bench.send_signal(sent)
    wait_until(lambda: not left_running() and not list(scratch.iterdir()), 20)
    assert Path("pids").read_text()


def test_the_tables_name_a_program_that_wrote_its_plan_late():
    body = "time.sleep(.15); open(sys.argv[1], 'w').write(GOOD)"
    fdpbench.compare(
        line(), program("late", body, "{plan}", "{time_limit}"), time_limit=0.1, out="o"
    )
    assert "ran past their time limit: late.toml" in Path("o/results.tex").read_text()


def test_folders_beside_the_file_are_named_with_a_slash():
    write("lib/a.jar", "")
    solver = program("echo", "sys.exit(' '.join(sys.argv[1:]))", "./", "lib/*:./lib", "lib", ".")
    here = Path.cwd()
    said = fdpbench.solve(line(), solver, time_limit=20).message
    assert said.endswith(f"{here} {here}/lib/*:{here}/lib lib ."[-500:])


def test_printed_plans_are_timed_and_a_late_one_does_not_count():
    body = "say('hello\\n' + POOR + 'Cost 1'); time.sleep(.3); say(GOOD + 'Cost 3'); time.sleep(.3)"
    late = "say(POOR + 'Cost 1'); time.sleep(2.2); say(GOOD + 'Cost 3')"
    solvers = [program("timely", body), program("late", late, "{time_limit}")]
    runs = fdpbench.compare(line(), solvers, time_limit=2, out="o")
    assert (runs["served"].tolist(), runs["routes"].tolist()) == ([4, 3], [2, 2])
    first, second = pd.read_csv("o/traces.csv").query("solver == 'timely.toml'").itertuples()
    assert (first.served, second.served, first.seconds < second.seconds) == (3, 4, True)
    assert runs["primal_integral"].tolist() == pytest.approx([10 * second.seconds / 2, 10])


@pytest.mark.parametrize("cost", ["Cost 920", "Cost: 920", "cost 920.0", "COST = 9.2e+02\r"])
def test_a_cost_line_ends_a_plan(cost):
    output = f"Route #1: 9\nRoute #1: 1 2\r\nRoute 2: load 5\nRoute #2: 3\n{cost}\nCost 1\n"
    (plan,) = printed_sols(output.encode())
    assert (plan.is_whole, plan.text.split()[:7]) == (
        True,
        ["Route", "#1:", "1", "2", "Route", "#2:", "3"],
    )


def test_a_plan_is_read_from_each_place_and_in_each_format():
    as_json = {
        "format": "fdp-plan",
        "version": 1,
        "routes": [{"vehicle": "2", "stops": ["B", "A"]}],
    }
    solvers = [
        program("named", "open(sys.argv[1], 'w').write(GOOD); say(POOR + 'Cost 1')", "{plan}"),
        program("matched", "open('x_3.sol', 'w').write(GOOD + 'Cost 3')", plan="{folder}/*.sol"),
        program("printed", f"say('hi'); say(json.dumps({as_json}, indent=1))", instance="json"),
        program(
            "filed", f"json.dump({as_json}, open(sys.argv[1], 'w'))", "{plan}", instance="json"
        ),
    ]
    runs = fdpbench.compare(line(), solvers, time_limit=20)
    assert (runs["served"].tolist(), runs["primal_integral"].count()) == ([4, 4, 2, 2], 0)


def test_names_and_values_arrive_as_single_arguments():
    body = "sys.exit(json.dumps([os.listdir(), os.path.basename(sys.argv[1]), *sys.argv[2:]]))"
    words = "{instance}", "{text}", "-k={k}", "{time_limit}", "{seed}", "{vehicles}", "{{x}}"
    solver = program("in here/echo", body, *words, parameters={"text": "a", "k": 2})
    nasty = "a b; $(touch x) {seed}"
    solution = fdpbench.solve(line(name=nasty), f"{solver}:text={nasty}:k=7", seed=4, time_limit=20)
    seen = json.loads(solution.message.partition("printed: ")[2])
    assert seen == [[], f"{nasty}.vrp", nasty, "-k=7", "20", "4", "2", "{x}"]


def test_a_vrplib_file_arrives_unchanged_and_compartments_are_skipped():
    source = ROOT / "tests/released/62fb374/ten.vrp"
    body = f"sys.exit(str(open(sys.argv[1], 'rb').read() == {source.read_bytes()!r}))"
    solver = program("same", body, "{instance}", rules=list(fdpbench.RULES))
    runs = fdpbench.compare([fdpbench.load(source), "tiny-tankers/day-8"], solver, time_limit=20)
    assert runs["message"][0].endswith("True")
    assert (runs["status"][1], "VRPLIB cannot state" in runs["message"][1]) == ("skipped", True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('comand = ["sh"]', "no key 'comand' (did you mean 'command'?)"),
        ('command = ["sh", "{sead}"]', "command, word 2: there is no placeholder {sead}"),
        ('command = ["sh", "{seed"]', "command, word 2: '{seed' is malformed"),
        ('command = ["./gone"]', "command, word 1: there is no program"),
        ('command = ["./p.toml"]', "not executable"),
        ('command = "sh -c x"', "without a shell"),
        ('command = ["sh"]\nplan = "/tmp/*.sol"', "plan: it must lie in {folder}"),
        ('command = ["sh"]\nrules = ["time"]', "rules has 'time'"),
        ('command = ["sh"]\ndepends = ["w.bin"]', "depends: there is no file 'w.bin'"),
        ('command = ["sh"]\n[parameters]\nplan = "x"', "move it above"),
        ('command = ["sh"]\ninstance = "col"', "instance is 'col'"),
        ('command = ["sh", "{max_evals}"]', "give --max-evals"),
        ('command = ["sh"\nplan', "line 2"),
    ],
)
def test_a_bad_file_is_refused_before_any_run(cli, text, words):
    write("p.toml", text)
    outcome = cli("compare", "--instances", "tiny/queen-8", "--solvers", "p.toml", "--out", "o")
    assert (outcome.status, "p.toml" in outcome.err, Path("o").exists()) == (2, True, False)
    assert words in outcome.err


def test_it_resumes_has_a_version_and_is_never_run_by_a_report(cli):
    def columns():
        return fdpbench.compare(line(), solver, time_limit=20, out="o")["solver"].nunique()

    write("weights.bin", "1")
    solver = program("mine", "say(GOOD + 'Cost 3')", depends=["weights.bin"])
    assert [columns(), columns(), cli("report", "o").status] == [1, 1, 0]
    assert len(Path("pids").read_text().split()) == 1
    for count, name in enumerate(["weights.bin", "mine.py", "mine.toml"], 2):
        write(name, Path(name).read_text() + "\n")
        assert columns() == count


def test_a_program_does_not_inherit_the_workers_python_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    solver = program("env", "sys.exit(str(os.environ.get('PYTHONPATH')))")
    assert fdpbench.solve(line(), solver, time_limit=20).message.endswith("None")


def test_the_extension_may_be_in_capitals():
    solver = Path(program("mine", "say(GOOD + 'Cost 3')")).rename("MINE.TOML")
    assert fdpbench.solve(line(), solver, time_limit=20).score.travel == 3


def test_on_a_cluster_it_runs_or_the_message_names_what_is_missing(monkeypatch):
    distributed = pytest.importorskip("distributed")
    solver = program("mine", "say(GOOD + 'Cost 3')")
    local = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster:
        options = {"time_limit": 20, "scheduler": cluster.scheduler_address}
        assert fdpbench.compare(line(), solver, **options)["travel"].tolist() == [3]

        def vanishing():
            yield solver
            Path("mine.py").unlink()

        with pytest.raises(fdpbench.InputError, match=r"a worker cannot run mine.toml.*mine\.py"):
            fdpbench.compare(line(), vanishing(), **options)


def test_the_command_line_of_pyvrp_solves_a_graph_and_a_day_with_windows(cli):
    words = "{instance} --seed {seed} --max_iterations {max_evals} --sol_dir {folder}"
    command = json.dumps(["pyvrp", *words.split()])
    write("pyvrp.toml", f'command = {command}\nplan = "*.sol"\nrules = ["times"]')
    stations = [fdpbench.Station(n, 4, window=(t, t + 5)) for n, t in (("A", 90), ("B", 10))]
    roads = [("T", "A", 10, 10), ("T", "B", 10, 10)]
    timed = day(stations, [fdpbench.Vehicle("V", 10, "T", "T")], roads)
    fdpbench.compare(["dimacs/myciel5", timed], "pyvrp.toml", runs=1, max_evals=2000, out="o")
    assert [run["served"] for run in rows_of("o/runs.csv")] == ["47", "2"]
