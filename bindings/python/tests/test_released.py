"""Programs and pickles made with a release keep working. `released/` holds what each shipped."""

import ast
import importlib.metadata
import pickle
from importlib import import_module
from pathlib import Path

import flowblock
import pytest
from released.eb25189 import record

RELEASED = Path(__file__).with_name("released")
FIRST, SECOND, THIRD = RELEASED / "5133940", RELEASED / "eb25189", RELEASED / "47a51b2"
PACKAGE = Path(flowblock.__file__).parent
# The second release's program gives `replace` scaled numbers, and cannot say so.
UNSAID_SCALE = "ignore:the instance has decimals"

each_release = pytest.mark.parametrize("release", [FIRST, SECOND, THIRD], ids=lambda it: it.name)


def declarations(path):
    """Each public class, function, field and constant of a module, by its dotted name."""

    def walk(body, prefix):
        for node in body:
            name = node.target.id if isinstance(node, ast.AnnAssign) else getattr(node, "name", "")
            if name and (not name.startswith("_") or name.endswith("_")):
                yield prefix + name, node
                if isinstance(node, ast.ClassDef):
                    yield from walk(node.body, f"{name}.")

    return dict(walk(ast.parse(path.read_text(encoding="utf-8")).body, ""))


def parameters(function):
    """Each parameter's position (None for a keyword), types and default (None if required)."""
    arguments = function.args
    defaults = [None] * (len(arguments.args) - len(arguments.defaults)) + arguments.defaults
    positional = zip(range(len(defaults)), arguments.args, defaults, strict=True)
    keywords = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    return {
        it.arg: (position, alternatives(it.annotation), text(default))
        for position, it, default in [*positional, *((None, *pair) for pair in keywords)]
    }


def alternatives(annotation):
    if isinstance(annotation, ast.BinOp):
        return alternatives(annotation.left) | alternatives(annotation.right)
    return {text(annotation)}


def text(node):
    return node and ast.unparse(node)


def assert_holds(name, old, new):
    assert type(new) is type(old), name
    if isinstance(old, ast.AnnAssign):
        assert text(new.annotation) == text(old.annotation), name
    elif isinstance(old, ast.FunctionDef):
        assert text(new.returns) == text(old.returns), name
        assert list(map(text, new.decorator_list)) == list(map(text, old.decorator_list)), name
        before, now = parameters(old), parameters(new)
        for key, (position, types, default) in before.items():
            new_position, new_types, new_default = now[key]
            # A parameter may come to take more types.
            assert (new_position, new_default) == (position, default) and types <= new_types, name
        assert all(now[key][-1] is not None for key in now.keys() - before.keys()), name


# stubtest holds today's stubs to the compiled module, so these hold for it too.
@each_release
@pytest.mark.parametrize(
    ("stubs", "module"), [("_flowblock.pyi", "_flowblock.pyi"), ("flowblock.pyi", "__init__.py")]
)
def test_the_released_stubs_hold(release, stubs, module):
    released, current = declarations(release / stubs), declarations(PACKAGE / module)
    assert len(released) > 20
    for name, old in released.items():
        assert_holds(name, old, current.get(name))
    for name in current.keys() - released.keys():
        if isinstance(current[name], ast.AnnAssign) and name.split(".")[0] in released:
            assert current[name].value is not None, f"the new field {name} needs a default"


@each_release
def test_the_released_names_are_exported(release):
    module = ast.parse((release / "flowblock.pyi").read_text(encoding="utf-8"))
    [names] = [ast.literal_eval(it.value) for it in module.body if isinstance(it, ast.Assign)]
    assert set(names) <= set(flowblock.__all__) <= set(dir(flowblock))


def test_the_first_release_s_pickles_open():
    stored = pickle.loads((FIRST / "objects.pickle").read_bytes())
    plain, named, solution = stored["plain"], stored["named"], stored["solution"]
    assert plain == flowblock.Instance([[2, 3, 4], [3, 2, 4], [4, 3, 2]], [9, 10, 11])
    assert (named.times.tolist(), named.due_dates.tolist()) == ([[15, 20], [30, 5]], [40, 50])
    assert (named.job_names, named.machine_names) == (["door", "frame"], ["saw", "drill"])
    assert named.decimals == 1
    assert (solution.instance, solution.value, solution.optimal) == (plain, 35, True)
    assert flowblock.reference_cost(plain, solution.sequence) == 35
    assert "value=35" in repr(solution)


@pytest.mark.filterwarnings(UNSAID_SCALE)
def test_the_second_release_s_pickles_open():
    stored = pickle.loads((SECOND / "objects.pickle").read_bytes())
    assert stored["plain"] == {name: record.plain(name) for name in record.LINES}
    assert stored["named"] == {name: record.named(name) for name in record.LINES}
    for instance in stored["named"].values():
        assert (instance.job_names[-1], instance.machine_names[0]) == ("order 13", "saw")
        assert (instance.decimals, instance.unit) == (1, "min")
        assert instance.plan_start == "2026-03-02 08:00"
    plan = stored["solution"]
    assert (plan.instance, plan.objective) == (record.named("everything"), "weighted-tardiness")
    assert (plan.fixed, plan.hint_dropped, len(plan.hint_inserted)) == (2, ("gone",), 12)
    assert plan.sequence[:2].tolist() == [5, 3]
    assert flowblock.reference_cost(plan.instance, plan.sequence, plan.objective) == plan.value


def test_the_third_release_s_pickles_open():
    third = import_module("released.47a51b2.record")
    stored, fresh = pickle.loads((THIRD / "objects.pickle").read_bytes()), third.objects()
    assert stored.keys() == fresh.keys() and len(stored) > 40
    for name, opened in stored.items():
        assert third.contents(opened) == third.contents(fresh[name]), name
    with pytest.raises(ValueError, match="whole"):
        flowblock.Evaluator(stored["unreadable weights"], "weighted-flowtime")


@pytest.mark.filterwarnings("error", UNSAID_SCALE)
@pytest.mark.parametrize("line", record.LINES)
def test_the_second_release_s_files_open(line):
    [instance] = flowblock.read(SECOND / f"{line}.json")
    expected = record.named(line)
    assert (instance, instance.job_names) == (expected, expected.job_names)


def test_named_algorithms_give_the_second_release_s_results_on_each_line():
    released = (SECOND / "results.txt").read_text(encoding="utf-8").splitlines()
    assert len(released) > 50
    assert [record.results(row.split()[0]) for row in released] == released


def test_the_wheel_holds_the_licences():
    texts = {it.name: it for it in importlib.metadata.files("flowblock")}
    assert "Permission is hereby granted" in texts["LICENSE-MIT"].read_text()
    assert "Apache License" in texts["LICENSE-APACHE"].read_text()
    assert "\nnumpy (BSD-2-Clause)\n" in texts["THIRD-PARTY-NOTICES"].read_text(encoding="utf-8")


def test_the_wheel_s_description_has_an_example_that_runs(capsys):
    description = importlib.metadata.metadata("flowblock")["Description"]
    exec(description.split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.startswith("115 [")
