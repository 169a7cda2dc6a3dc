"""Holds large questions to the laws of tests/support/laws.h. Then sweeps across the boundaries
between methods, and lists where the answers do not fit together."""

import math
import subprocess
from typing import Any, Iterator, Sequence

from measure import VERDICT, Bench, Row, at_most, skip, table
from planning import SAME
from questions import ENOUGH, Plan, Question, answer, greedy, load
from rivals import optional

WORSE = 1.02
# From one step to the next. A plan may also change by the square of the step.
PLAN_JUMP, GAP_JUMP, TIME_JUMP = 1.05, 1.15, 3
QUICK_SECONDS = 0.5  # a proof may end a search at any time, so less than this counts as this

FALSE_PROOF, EASIER, GREEDY, JUMP = FAULTS = (
    "False proof", "Easier but worse", "Greedy wins", "Jump")

Answers = dict[Question, Plan]
SHARES = (0, 0.001, 0.05)

# Each sweep is a question, a field of it, and the values that the field takes.
SWEEPS: list[tuple[Question, str, Sequence[Any]]] = [
    # rows | episodes: over 4,000 sites, and then 60 to a center. A start anywhere: 200 centers.
    (Question("radius", "plane", 0, 20), "size", (3900, 4100)),
    (Question("radius", "globe", 0, 20, alpha=900), "size", (3900, 4100)),
    (Question("radius", "plane", 4100), "centers", (16, 17, 50, 51, 68, 69)),
    (Question("radius", "plane", 13_000), "centers", (200, 201, 216, 217)),
    (Question("fewest", "plane", 0, reach=500), "size", (3900, 4100)),
    (Question("fewest", "globe", 4100), "reach", (270, 300, 330, 620, 660)),
    # whole | models: 3 million pairs within the radius. Candidates anywhere: 500 points.
    (Question("radius", "plane", 0, 20, leave_out=0.05), "size", (6000, 7000, 8000, 9000)),
    (Question("radius", "road", 0, 10, leave_out=0.05), "size", (4100, 5000, 6000)),
    (Question("most", "globe", 7000, 10), "reach", (450, 500, 550, 600)),
    (Question("most", "road", 6000, 8), "reach", (650, 750, 850)),
    (Question("fewest", "plane", 8000, leave_out=0.02), "reach", (400, 450, 500)),
    (Question("most", "plane", 0, 20, 250, anywhere=True), "size", (490, 510)),
    (Question("fewest", "plane", 0, reach=300, anywhere=True), "size", (490, 510)),
    # The methods that serve every point | those that may miss some.
    *((Question(goal, travel, size, centers, reach, anywhere=anywhere), "leave_out", SHARES)
      for goal, centers, reach in (("radius", 40, 0), ("fewest", ENOUGH, 300))
      for travel, size, anywhere in (
          ("plane", 2000, False), ("plane", 2000, True), ("globe", 7000, False),
          ("globe", 7000, True), ("road", 2000, False), ("table", 1000, False))),
    # A cover turns from the most served to the fewest centers.
    (Question("most", "plane", 2000, reach=300), "centers", (55, 62, 69, 76)),
    (Question("most", "plane", 2000, reach=300, anywhere=True), "centers", (55, 62, 69)),
    (Question("most", "table", 1000, reach=300), "centers", (16, 17, 50, 51)),
    # From an alpha that is free to one that parks a color.
    *((question, "alpha", (0, 1000, 1400, 2200)) for question in (
        Question("radius", "plane", 2000, 20), Question("radius", "road", 2000, 20),
        Question("radius", "table", 1000, 20), Question("radius", "globe", 4100, 20),
        Question("radius", "plane", 2000, 20, leave_out=0.05),
        Question("radius", "plane", 2000, 20, leave_out=0.05, anywhere=True),
        Question("most", "plane", 2000, 20, 400),
        Question("most", "plane", 2000, 20, 400, anywhere=True))),
    # Bounds anywhere change their method above three dimensions.
    *((question._replace(anywhere=anywhere), "dims", dims)
      for question, dims in ((Question("radius", "plane", 1500, 20), (1, 3, 4, 8)),
                             (Question("radius", "plane", 1500, 20, leave_out=0.05), (1, 3, 4, 8)),
                             (Question("most", "plane", 1500, 20, 600), (3, 4)),
                             (Question("fewest", "plane", 1500, reach=1200), (3, 4)))
      for anywhere in (False, True)),
]


def describe(asked: Question) -> str:
    named = [f"{name} {value}" for name, value in zip(asked._fields[2:-1], asked[2:-1])
             if value != Question._field_defaults.get(name)]
    return ", ".join([asked.goal, asked.travel, "anywhere" if asked.anywhere else "sites", *named])


def value(asked: Question, plan: Plan) -> float:
    if asked.goal == "fewest":
        return plan.centers if plan.served >= asked.needed else math.inf
    return plan.reach if asked.goal == "radius" else plan.served


def behind(asked: Question, ours: float, other: float) -> float:
    """How many times worse our value is than another."""
    above, below = (other, ours) if asked.goal == "most" else (ours, other)
    return above / below if below else math.inf


def is_answer(asked: Question, source: Question, plan: Plan) -> bool:
    """Whether a plan for another question keeps every limit of this one."""
    keeps_colors = asked.alpha == 0 or (
        source.alpha >= asked.alpha and source.goal == asked.goal
        and source.centers <= asked.centers)
    return (source.data == asked.data and asked.anywhere >= source.anywhere and keeps_colors
            and plan.centers <= asked.centers
            and (asked.goal == "radius" or plan.reach <= asked.reach)
            and (asked.goal == "most" or plan.served >= asked.needed))


def beaten(asked: Question, ours: Plan, rivals: list[tuple[Question, Plan]], fault: str,
           margin: float) -> Iterator[Row]:
    """Holds our plan and its bound against the best of the rivals that answer the same question."""
    found = [(value(asked, plan), source) for source, plan in rivals
             if is_answer(asked, source, plan)]
    if found:
        best, source = max(found) if asked.goal == "most" else min(found)
        whose = "greedy" if fault == GREEDY else describe(source)
        if behind(asked, ours.bound, best) > 1 + SAME:
            yield [FALSE_PROOF, describe(asked), f"bound {ours.bound:.9g}", f"{best:.9g}: {whose}"]
        if behind(asked, value(asked, ours), best) > margin:
            yield [fault, describe(asked), f"{value(asked, ours):.5g}", f"{best:.5g}: {whose}"]


def jumps(field: str, steps: Sequence[Question], answers: Answers) -> Iterator[Row]:
    def figures(asked: Question) -> tuple[float, float, float]:
        plan = answers[asked]
        return (value(asked, plan), behind(asked, value(asked, plan), plan.bound),
                max(plan.seconds, QUICK_SECONDS))

    for before, after in zip(steps, steps[1:]):
        low, high = getattr(before, field), getattr(after, field)
        stride = (high / low) ** 2 if low and field != "dims" else math.inf
        for name, most, old, new in zip(("plan", "ratio to the bound", "seconds"),
                                        (PLAN_JUMP * stride, GAP_JUMP, TIME_JUMP),
                                        figures(before), figures(after)):
            if max(old, new) > most * min(old, new):
                yield [JUMP, describe(after), f"{name} {new:.4g}", f"{old:.4g} at {field} {low}"]


def find_cliffs(bench: Bench) -> tuple[Answers, list[Row]]:
    sweeps = [(field, [base._replace(**{field: step}) for step in steps])
              for base, field, steps in SWEEPS]
    answers: Answers = {}
    loaded = None
    for asked in sorted({step for _, steps in sweeps for step in steps}, key=lambda q: (q.data, q)):
        if loaded != asked.data:
            load(bench, asked)
            loaded = asked.data
        answers[asked] = plan = answer(bench, asked)
        if asked.goal == "radius" and asked.anywhere and asked.dims > 2:
            # At the radius just found, so many centers are known to be enough.
            turned = asked._replace(goal="fewest", centers=ENOUGH, reach=math.ceil(plan.reach))
            answers[turned] = answer(bench, turned)
    found: list[Row] = []
    for asked, plan in answers.items():
        found += beaten(asked, plan, list(answers.items()), EASIER, WORSE)
        if asked.alpha == 0:
            # Greedy wins on the radius if it serves enough within a shorter one.
            plain = greedy(asked, asked.reach or plan.reach * (1 - 10 * SAME))
            found += beaten(asked, plan, [(asked, plain)], GREEDY, 1)
    return answers, found + [row for sweep in sweeps for row in jumps(*sweep, answers)]


def laws(bench: Bench) -> None:
    """The program prints each broken law with its seed and SQL, and then the slow calls."""
    print("### The laws, on 2,000 to 100,000 points\n", flush=True)
    subprocess.run([bench.extension.resolve().parent / "laws_at_size"], check=False)
    print()


def cliffs(bench: Bench) -> None:
    laws(bench)
    if not optional("numpy"):
        skip("the cliffs", "they need numpy")
        return
    answers, found = find_cliffs(bench)
    table(f"Cliffs among {len(answers)} generated questions", ["Fault", *VERDICT],
          ([fault, *at_most(sum(row[0] == fault for row in found), 0, "{}")] for fault in FAULTS))
    if found:
        table("Each cliff", ["Fault", "Question", "Answer", "Against"],
              (row for fault in FAULTS for row in found if row[0] == fault))
