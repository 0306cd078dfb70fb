"""A program written against the second release, using all that it added to the first.

It is run and read like `program.py`, whose helpers it uses. Where an answer depends on the path of
the search, as the solutions within a gap do, it prints what was promised about that answer. With
the argument "optional" it uses Pyomo, PuLP, gurobipy, pandas, pymoo, Optuna and Dask instead.
"""

import contextlib
import csv
import io
import json
import lzma
import runpy
import shutil
import subprocess
import sys
import warnings
import zipfile
from fractions import Fraction
from pathlib import Path

import numpy
import openpyxl
import sympy
from program import (
    PAPER,
    PROOF,
    STEERED,
    V1,
    answered,
    audited,
    emit,
    fields,
    kind_of,
    moilfp,
    promised,
    refused,
    show,
    stated,
)

import moilfp_verify as mv

V2 = V1.parent / "v2"
WORKSHOP, SHOP_PROOF = V1 / "workshop.moilfp", V1 / "workshop.jsonl"
FLEET, DEPOTS = V2 / "fleet.moilfp", V2 / "depots.moilfp"
PATHS = {"WORKSHOP": WORKSHOP, "SHOP_PROOF": SHOP_PROOF, "FLEET": FLEET}
COST, PATIENTS = {"east": 40, "north": 90, "south": 70}, {"east": 20, "north": 30, "south": 28}
PROBLEMS = {
    "a.opb": "min: +1 x1 +2 ~x2 ;\nmax: +3 x1 -1 x2 ;\n+1 x1 +1 x2 >= 1 ;\n",
    "a.mcnf": "h 1 2 0\no1 3 -1 0\no2 5 -2 0\no2 1 1 -2 0\n",
    "a.moilfp": "max gain; min a\nearned: gain = 0.4 a + b\ngain >= 0.1 and continuous\na, b bin\n",
    "a.lp": "Maximize\n z: a + b\nSubject To\n c: a + b <= 9\nBounds\n a <= 5\n a free\n"
    "Generals\n a b\nEnd\n",
    "a.mps": "* maximize it\nNAME a\nROWS\n N z\n L c\nCOLUMNS\n M 'MARKER' 'INTORG'\n x z 1 c 1\n"
    " M 'MARKER' 'INTEND'\nRHS\n r c 9\nBOUNDS\n UP b x 4\n UP b x 6\nENDATA\n",
}
CLAIMS = {
    "rows.csv": "x1,x2\n4,1\n3,0\n4,0\n",
    "part.csv": "z1,z2,z3\n-4/3,4,0\n-1,3,-1\n0,0,-4\n",
    "header.txt": "0 0\n1 0\n",
    "rows.jsonl": '{"x": [4, 1]}\n{"x": [3, 0]}\n',
    "columns.json": '{"x1": {"0": 4, "1": 3}, "x2": {"0": 1, "1": 0}}',
    "printed.txt": "Y = {(0, 0, -3), (-1, 3, -1)}\n",
    "runs.csv": "run,x1,x2\n1,0,0\n1,1,0\n2,4,1\n2,4,0\n",
    "trials.csv": "number,values_0,values_1,values_2,params_x1,params_x2,state\n"
    "0,0,0,-3,4,1,COMPLETE\n1,0,0,-4,4,0,COMPLETE\n2,,,,1,0,FAIL\n",
}


def shape(data):
    """The keys and types of data whose values are not promised."""
    return {key: type(value).__name__ for key, value in data.items()}


def rounded(data):
    """Figures that are computed in floating point are promised to six decimals."""
    if isinstance(data, dict):
        return {key: rounded(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(rounded, data))
    return round(data, 6) if isinstance(data, float) else data


def covers(points, front, share=0, amount=0):
    """Whether the points are within a gap of the front, whose objectives are all maximised."""
    return all(
        any(
            all(z <= v + share * abs(v) + amount for v, z in zip(p, goal, strict=True))
            for p in points
        )
        for goal in front
    )


def asked(result):
    found = fields(result, "verdict question gap complete stopped_by front_proved ideal nadir")
    best, report = result.best, result.report
    return {
        **found,
        "best": best and fields(best, "x values z value proved"),
        "report": report and fields(report, "verdict kind gap best"),
    }


def judged(audit):
    quality = "gap_at_least gap_at_most furthest reference_point hypervolume_ratio igd_plus"
    return {
        **audited(audit),
        "question": audit.question,
        "quality": rounded(fields(audit.quality, quality)),
        "shortfall": [row.shortfall for row in audit.rows],
    }


def verdicts(audit):
    rows = [row.verdict for row in audit.rows]
    return {**fields(audit, "verdict question counts"), "rows": rows}


def sheet(path):
    return rounded([list(row) for row in openpyxl.load_workbook(path).worksheets[0].values])


def table(path):
    return list(csv.reader(Path(path).read_text(encoding="utf-8").splitlines()))


def output(line, **paths):
    """Run a command line of whose JSON only a part is promised, and give that JSON."""
    paths = {"PAPER": PAPER, "PROOF": PROOF, **PATHS, **paths}
    sys.argv = ["moilfp", *(str(paths.get(word, word)) for word in line.split()), "--json"]
    out, status = io.TextIOWrapper(io.BytesIO(), "utf-8"), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            runpy.run_module("moilfp_verify", run_name="__main__")
        except SystemExit as stop:
            status = stop.code
    out.seek(0)
    data = json.load(out)
    kept = {key: data[key] for key in ("verdict", "question", "gap", "best") if key in data}
    emit(line, {"exit": status, "keys": dict.fromkeys(data), **kept})
    return data


def write_inputs():
    for name, text in (PROBLEMS | CLAIMS).items():
        Path(name).write_text(text, encoding="utf-8")
    Path("rows.csv.xz").write_bytes(lzma.compress(CLAIMS["rows.csv"].encode()))
    numpy.save("rows.npy", [[4, 1], [3, 0]])
    numpy.savez("both.npz", X=[[4, 1]], F=[[0, 0, -3]])
    numpy.savez("several.npz", first=[[5, 0]], second=[[4, 1]])
    forged = PROOF.read_text(encoding="utf-8").replace('"added":true', '"added":false', 1)
    Path("forged.jsonl").write_text(forged, encoding="utf-8")


def problems():
    names = ["bundle", "from_gurobi", "from_pulp", "from_pyomo"]
    show("names", [(name, name in mv.__all__ and hasattr(mv, name)) for name in names])
    for name, text in PROBLEMS.items():
        show(f"read_problem {name}", stated(mv.read_problem(name)))
        if name in ("a.opb", "a.mcnf"):
            show(f"format {name}", mv.parse_problem(text, format=name[2:]) == mv.read_problem(name))
    dialects = [("a.lp", "bound-then-free", "drop"), ("a.mps", "sense-comment", "read")]
    dialects += [("a.mps", "repeated-bounds", reading) for reading in ("all", "first", "last")]
    for name, key, reading in dialects:
        show(f"{key}={reading}", stated(mv.read_problem(name, dialect={key: reading})))
    sparse = {
        "variables": [{"name": name, "lower": 0, "upper": 1} for name in "abc"],
        "objectives": [{"sense": "max", "numerator": {"3": "1/2"}, "denominator": {"1": 1}}],
        "constraints": [{"coefficients": {"2": 5}, "relation": "<=", "rhs": 8}],
    }
    show("sparse JSON", stated(mv.parse_problem(json.dumps(sparse), format="json")))
    x, s, y = sympy.IndexedBase("open"), sympy.Symbol("s"), sympy.Symbol("y")
    spent = sympy.Sum(sympy.Array(list(COST.values()))[s] * x[s], (s, 0, 2))
    show("binary", stated(mv.from_sympy([("min", spent)], [spent >= 1], binary=[x])))
    show("bounds of a base", stated(mv.from_sympy([("max", x[1] + x[0])], bounds={x: (1, 4)})))
    for decimals in ("exact", "fractions"):
        third = "max y; 0.3333333333333333 y <= 1"
        row = mv.Constraint([1 / 3], "<=", 1)
        made = [
            mv.parse_problem(third, dialect={"decimals": decimals}),
            mv.from_matrices([[1]], [[1 / 3]], [1], decimals=decimals),
            mv.from_sympy([("max", y)], {"c": 0.25 * y <= 1}, decimals=decimals),
            mv.Problem([mv.Variable("y")], [mv.Objective("max", [1])], [row], decimals=decimals),
        ]
        show(f"decimals={decimals}", [problem.constraints[0].coefficients for problem in made])


def questions():
    whole = mv.solve(WORKSHOP, jobs=None, progress=False)
    show("the whole front", asked(whole))
    show("to_dict", [solution.to_dict() for solution in whole.solutions[:2]])
    show("to_numpy", (whole.to_numpy().dtype.name, whole.to_numpy().round(6).tolist()))
    show("displays", bool(whole._repr_html_()))
    front = [solution.values for solution in whole.solutions]
    gaps = {
        "10%": ({"gap": "10%", "certificate": "near.jsonl"}, {"share": Fraction(1, 10)}),
        "tightened": ({"gap": "5%", "resume": "near.jsonl"}, {"share": Fraction(1, 20)}),
        "an amount": ({"gap": 0.5}, {"amount": Fraction(1, 2)}),
        "each": ({"gap": "1%,0.5"}, {"share": Fraction(1, 100), "amount": Fraction(1, 2)}),
        "unverified": ({"gap": "10%", "verify": False}, {"share": Fraction(1, 10)}),
    }
    for label, (options, leeway) in gaps.items():
        near = mv.solve(WORKSHOP, **options)
        points = [solution.values for solution in near.solutions]
        honest = all(s.values in front for s in near.solutions if s.proved)
        found = fields(near, "verdict question gap complete best ideal nadir method")
        show(f"gap {label}", {**found, "kept": (covers(points, front, **leeway), honest)})
    ratio = mv.Objective("min", [1, 0], 1, [0, 1], 1)
    for best in ("max centres - lathes", "min output_per_employee", ratio):
        result = mv.solve(WORKSHOP, best=best)
        found = fields(result.best, "x values z value proved")
        show(f"best {getattr(best, 'sense', best)}", {**found, "row": result.best.to_dict()})
        show("its result", fields(result, "verdict question complete ideal nadir"))
        show("its report", fields(result.report, "kind best"))
        show("its point", result.to_numpy().round(6).tolist())
    refused("a gap over 100%", mv.solve, WORKSHOP, gap="101%")
    refused("a product to be best", mv.solve, WORKSHOP, best="max lathes*centres")
    show("an unbounded region", answered(mv.solve(FLEET)))
    for name in ("depots-best.jsonl.gz", "depots-gap.jsonl", "fleet-rows.jsonl", "fleet.jsonl"):
        show(f"load {name}", asked(mv.load(V2 / name)))
    show("verify", fields(mv.verify(PROOF, jobs=None, progress=False), "verdict kind gap best"))
    tree = mv.load(V2 / "depots.jsonl.gz").tree()
    shared = next(node for node in sorted(tree) if "zones" in tree.nodes[node])
    show("a shared tree", tree.nodes[shared])
    show(
        "a sift", next(tree.edges[e] for e in sorted(tree.edges) if "closed_zones" in tree.edges[e])
    )


def figures():
    result, notes = mv.load(SHOP_PROOF), []
    cases = {
        "a.svg": {"width": "8.5cm", "height": "200mm", "note": notes.append},
        "a.tex": {"width": r"0.9\columnwidth", "height": r"0.5\textheight", "standalone": True},
        "b.svg": {"what": "front", "width": "3.3in", "height": "240pt"},
        "a.md": {"what": "solutions", "decimals": 2},
        "b.md": {"what": "solutions", "decimals": "exact"},
    }
    for name, options in cases.items():
        show(f"render {name}", (mv.render(result, name, **options).verdict, kind_of(name)))
    show("note", {type(note).__name__ for note in notes})
    texts = [Path(name).read_text(encoding="utf-8") for name in ("a.md", "b.md")]
    show("decimals", [("51.43" in text, "360/7" in text) for text in texts])
    show("render without a file", bool(mv.render(result, what="front")._repr_mimebundle_()))
    show("bundle", mv.bundle(source=mv.load(PROOF), output="proof.zip").verdict)
    with zipfile.ZipFile("proof.zip") as archive:
        emit("its files", dict.fromkeys(name.split("/")[0] for name in archive.namelist()))
        archive.extractall("proof")
    check = [sys.executable, "-I", "proof/check.py"]
    show("check.py", subprocess.run(check, capture_output=True).returncode)
    Path("proof/citation.bib").write_bytes(b"changed")
    show("check.py, changed", subprocess.run(check, capture_output=True).returncode)
    refused("an incomplete bundle", mv.bundle, STEERED, "none.zip")


def audits():
    proof = mv.load(PROOF)
    cases = {
        "rows.csv": {},
        "rows.csv.xz": {},
        "part.csv": {"progress": False, "jobs": None},
        "header.txt": {"header": False},
        "rows.jsonl": {},
        "columns.json": {},
        "printed.txt": {},
        "rows.npy": {},
        "both.npz": {},
        "several.npz": {"sheet": "second"},
        "runs.csv": {"set": "each"},
        "trials.csv": {"trials": "best"},
    }
    for name, options in cases.items():
        show(f"audit {name}", judged(mv.audit(PAPER, name, certificate=proof, **options)))
    show("all trials", verdicts(mv.audit(PAPER, "trials.csv", certificate=proof, trials="all")))
    audit = mv.audit(PAPER, "part.csv", certificate=proof)
    emit("Audit.to_json", rounded(promised(audit.to_json())))
    show("a missing solution", audit.missing[0].to_dict())
    show("displays", (bool(audit._repr_html_()), bool(audit.plot()._repr_mimebundle_())))
    for name in ("audit.csv", "audit.html", "audit.svg"):
        audit.save(name, decimals=2)
        show(f"Audit.save {name}", kind_of(name))
    audit.save("audit.xlsx")
    emit("audit.xlsx", [row[:6] for row in sheet("audit.xlsx")])
    show("rows_only", verdicts(mv.audit(PAPER, "rows.csv", rows_only=True)))
    show("rows_only, right", verdicts(mv.audit(PAPER, [[4, 1], [4, 1]], rows_only=True)))
    front = [{"x": solution.x} for solution in mv.load(SHOP_PROOF).solutions]
    for label, rows in {"met": front, "missed": front[:1]}.items():
        show(f"gap {label}", fields(mv.audit(WORKSHOP, rows, gap="1%"), "verdict question"))
    resumed = mv.audit(PAPER, "rows.csv", resume=shutil.copyfile(STEERED, "stopped.jsonl"))
    show("resume", {**verdicts(resumed), "front_size": resumed.front_size})


def commands():
    near = output("solve WORKSHOP --gap 10% --certificate n.jsonl -o n.csv")
    points = [[Fraction(z) for z in solution["z"]] for solution in near["solutions"]]
    front = [solution.values for solution in mv.load(SHOP_PROOF).solutions]
    show("within", (covers(points, front, share=Fraction(1, 10)), near["complete"], near["ideal"]))
    output("verify n.jsonl")
    output("solve WORKSHOP --best BEST -o best.csv", BEST="min output_per_employee")
    emit("best.csv", table("best.csv"))
    output("verify STORED", STORED=V2 / "depots-best.jsonl.gz")
    moilfp("solve PAPER --json -o s.xlsx")
    emit("s.xlsx", sheet("s.xlsx"))
    moilfp("verify PROOF --json")
    for decimals in ("2", "exact"):
        moilfp(f"solve WORKSHOP --decimals {decimals} -o d.csv", **PATHS)
        emit("d.csv", table("d.csv"))
    moilfp("solve PAPER --decimals 31")
    output("audit WORKSHOP n.csv --gap 10%")
    Path("one.csv").write_text("lathes,centres\n0,4\n", encoding="utf-8")
    missed = output("audit WORKSHOP one.csv --gap 0.1%")["sets"][0]["missed"]
    emit("missed", shape(missed))
    rows = output("audit PAPER rows.csv --rows-only")["rows"]
    emit("rows", [row["verdict"] for row in rows])
    audit = "audit PAPER {} --certificate PROOF".format
    emit("quality", rounded(promised(output(audit("part.csv")))))
    for claims in ("s.xlsx", "header.txt --no-header", "trials.csv --trials best"):
        emit("counts", output(audit(claims))["counts"])
    emit("sets", [one["verdict"] for one in output(audit("runs.csv --set each"))["sets"]])
    moilfp(audit("several.npz --sheet second --decimals 2 -o t.xlsx"), "t.xlsx")
    shutil.copyfile(STEERED, "r.jsonl")
    output("audit PAPER s.xlsx --resume r.jsonl")
    moilfp("render PROOF -o f.tex --width 18cm --height 9cm --standalone", "f.tex")
    moilfp("render PROOF -o f.txt --what solutions --decimals 3", "f.txt")
    for line in (
        "PROOF -o p.zip",
        "PROOF --output q.zip",
        "STEERED -o r.zip",
        "forged.jsonl -o s.zip",
    ):
        moilfp(f"bundle {line}")
    show("bundles", [Path(f"{name}.zip").exists() for name in "pqrs"])
    for name in ("opb", "mcnf"):
        moilfp(f"convert a.{name} --problem-format {name} -o {name}.json")
        show(f"converted {name}", mv.read_problem(f"{name}.json") == mv.read_problem(f"a.{name}"))


def pyomo():
    import pyomo.environ as pyo

    model = pyo.ConcreteModel(name="Town")
    model.open = pyo.Var(list(COST), domain=pyo.Binary)
    spent, served = (sum(data[s] * model.open[s] for s in COST) for data in (COST, PATIENTS))
    model.budget = pyo.Constraint(expr=(1, spent, 170))
    model.cost = pyo.Objective(expr=spent / served)
    model.patients = pyo.Objective(expr=served, sense=pyo.maximize)
    show("from_pyomo", stated(mv.from_pyomo(model)))
    chosen = {"most": model.patients, "third": ("min", spent / 3)}
    show("chosen", stated(mv.from_pyomo(model=model, objectives=chosen, decimals="fractions")))
    show("listed", stated(mv.from_pyomo(model, [model.patients, ("min", spent)], decimals="exact")))
    result = mv.solve(model)
    show("solve Pyomo", fields(result, "verdict solutions nondominated"))
    result.load_into(model=model, solution=result.solutions[-1])
    show("load_into Pyomo", [float(model.open[site].value) for site in COST])
    show("verify Pyomo", mv.verify(result.certificate, problem=model).verdict)
    show("audit Pyomo", verdicts(mv.audit(model, [{"x": s.x} for s in result.solutions])))
    model.square = pyo.Constraint(expr=spent * served <= 9)
    refused("a product in Pyomo", mv.from_pyomo, model)


def pulp():
    import pulp

    town = pulp.LpProblem("Town")
    is_open = {site: town.add_variable(site, cat="Binary") for site in COST}
    spent, served = (sum(data[s] * is_open[s] for s in COST) for data in (COST, PATIENTS))
    town += spent >= 1, "some"
    town += spent <= 170, "budget"
    objectives = {"cost": ("min", spent), "served": ("max", served), "patients": ("max", served)}
    reading = {"ratios": ["cost/served"], "decimals": "fractions"}
    problem = mv.from_pulp(problem=town, objectives=objectives, **reading)
    show("from_pulp", stated(problem))
    result = mv.solve(problem)
    result.load_into(town, result.solutions[-1])
    show("load_into PuLP", [float(is_open[site].value()) for site in COST])


def gurobi():
    import gurobipy

    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.Model("Town", env) as model:
        is_open = model.addVars(list(COST), vtype="B", name="open")
        model.addConstr(is_open.prod(COST) >= 1, "some")
        model.setObjectiveN(is_open.prod(COST), 0, name="cost")
        model.setObjectiveN(is_open.prod(PATIENTS), 1, weight=-1, name="served")
        model.setObjectiveN(is_open.sum(), 2, weight=-1, name="sites")
        model.update()
        reading = {"ratios": ["cost/served"], "decimals": "fractions"}
        show("from_gurobi", stated(mv.from_gurobi(model=model, **reading)))
        show("solve gurobipy", mv.solve(model).nondominated)


def tables():
    import optuna
    import pandas
    from pymoo.core.result import Result

    proof = mv.load(PROOF)
    frames = {"front": proof.to_dataframe(), "steered": mv.load(STEERED).to_dataframe()}
    frames["audit"] = mv.audit(PAPER, "rows.csv", certificate=proof).to_dataframe()
    for label, frame in frames.items():
        split = json.loads(frame.drop(columns="detail", errors="ignore").to_json(orient="split"))
        emit(f"to_dataframe {label}", {**rounded(split), "all": list(frame.columns)})
    run = Result()
    run.X, run.F = numpy.array([[4, 1], [2, 0]]), numpy.array([[0, 0, 3], [2 / 3, -2, 2]])
    study = optuna.create_study(directions=["minimize"] * 3)
    ranges = dict.fromkeys(["x1", "x2"], optuna.distributions.IntDistribution(0, 9))
    for x, values in {(4, 1): [0, 0, 3], (4, 0): [0, 0, 4]}.items():
        params = dict(zip(ranges, x, strict=True))
        study.add_trial(optuna.create_trial(params=params, distributions=ranges, values=values))
    claims = {
        "a study": (study, {"negate": "all", "trials": "all"}),
        "best_trials": (study.best_trials, {"negate": "all"}),
        "a DataFrame": (frames["front"], {}),
        "trials": (pandas.read_csv("trials.csv"), {"trials": "best"}),
        "pymoo": (run, {"negate": "max"}),
    }
    for label, (rows, options) in claims.items():
        show(f"audit {label}", verdicts(mv.audit(PAPER, rows, certificate=proof, **options)))


def cluster():
    from distributed import LocalCluster

    here = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **here) as own:
        address = own.scheduler_address
        show("scheduler", verdicts(mv.audit(PAPER, "rows.csv", scheduler=address)))
        output("audit PAPER rows.csv --scheduler ADDRESS", ADDRESS=address)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    write_inputs()
    parts = [problems, questions, figures, audits, commands]
    for part in [pyomo, pulp, gurobi, tables, cluster] if sys.argv[1:] == ["optional"] else parts:
        part()
