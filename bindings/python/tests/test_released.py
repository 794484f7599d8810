"""Programs and pickles made with release 0.1.0 keep working. `released/` holds what it shipped."""

import ast
import importlib.metadata
import pickle
from pathlib import Path

import flowblock
import pytest

RELEASED = Path(__file__).with_name("released")
PACKAGE = Path(flowblock.__file__).parent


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
    """Each parameter's position (None for a keyword), type and default (None if it is required)."""
    arguments = function.args
    defaults = [None] * (len(arguments.args) - len(arguments.defaults)) + arguments.defaults
    positional = zip(range(len(defaults)), arguments.args, defaults, strict=True)
    keywords = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    return {
        it.arg: (position, text(it.annotation), text(default))
        for position, it, default in [*positional, *((None, *pair) for pair in keywords)]
    }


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
        assert {key: now.get(key) for key in before} == before, name
        assert all(now[key][-1] is not None for key in now.keys() - before.keys()), name


# stubtest holds today's stubs to the compiled module, so these hold for it too.
@pytest.mark.parametrize(
    ("stubs", "module"), [("_flowblock.pyi", "_flowblock.pyi"), ("flowblock.pyi", "__init__.py")]
)
def test_the_released_stubs_hold(stubs, module):
    released, current = declarations(RELEASED / stubs), declarations(PACKAGE / module)
    assert len(released) > 20
    for name, old in released.items():
        assert_holds(name, old, current.get(name))
    for name in current.keys() - released.keys():
        if isinstance(current[name], ast.AnnAssign) and name.split(".")[0] in released:
            assert current[name].value is not None, f"the new field {name} needs a default"


def test_the_released_names_are_exported():
    module = ast.parse((RELEASED / "flowblock.pyi").read_text(encoding="utf-8"))
    [names] = [ast.literal_eval(it.value) for it in module.body if isinstance(it, ast.Assign)]
    assert set(names) <= set(flowblock.__all__) <= set(dir(flowblock))


def test_released_pickles_open():
    stored = pickle.loads((RELEASED / "objects.pickle").read_bytes())
    plain, named, solution = stored["plain"], stored["named"], stored["solution"]
    assert plain == flowblock.Instance([[2, 3, 4], [3, 2, 4], [4, 3, 2]], [9, 10, 11])
    assert (named.times.tolist(), named.due_dates.tolist()) == ([[15, 20], [30, 5]], [40, 50])
    assert (named.job_names, named.machine_names) == (["door", "frame"], ["saw", "drill"])
    assert named.decimals == 1
    assert (solution.instance, solution.value, solution.optimal) == (plain, 35, True)
    assert flowblock.reference_cost(plain, solution.sequence) == 35
    assert "value=35" in repr(solution)


def test_the_wheel_holds_the_licences():
    texts = {it.name: it for it in importlib.metadata.files("flowblock")}
    assert "Permission is hereby granted" in texts["LICENSE-MIT"].read_text()
    assert "Apache License" in texts["LICENSE-APACHE"].read_text()
