"""The components of a Pyomo model, built with pyomo.environ or with pyomo.kernel."""

from typing import Any

import pyomo.environ as pyo
from pyomo.core.kernel.base import ICategorizedObject
from pyomo.core.kernel.constraint import IConstraint
from pyomo.core.kernel.objective import IObjective
from pyomo.core.kernel.suffix import ISuffix
from pyomo.core.kernel.variable import IVariable
from pyomo.gdp import Disjunct

from moilfp_verify.errors import InputError
from moilfp_verify.model.notes import some

# Any other kind of active component may restrict the variables, so it cannot be passed over.
_UNDERSTOOD = (
    "Block Var Param Set SetOf RangeSet Expression Objective Constraint Suffix BuildAction "
    "BuildCheck BooleanVar ExternalFunction Port "
    "IBlock IVariable IParameter IExpression IObjective IConstraint ISuffix"
)
# These only steer a solver. Other suffixes that go to one, such as sosno, may change the model.
_HINTS = "dual rc slack sstatus priority direction scaling_factor ipopt_zL_in ipopt_zU_in BigM"
_ADDED_BY_PYAUGMECON = ("Os", "Slack", "con_list", "pcon_list")


def is_kernel(component: Any) -> bool:
    return isinstance(component, ICategorizedObject)


def variables_of(model: Any, *, in_disjuncts: bool = False) -> list[Any]:
    """A disjunct keeps its indicator variable after it has been transformed."""
    if is_kernel(model):
        return list(model.components(IVariable, active=None))
    blocks = (pyo.Block, Disjunct) if in_disjuncts else True
    return list(model.component_data_objects(pyo.Var, descend_into=blocks))


def constraints_of(model: Any) -> list[Any]:
    return _active(model, IConstraint if is_kernel(model) else pyo.Constraint)


def objectives_of(model: Any) -> list[Any]:
    """Each objective of an active block, once, though a Reference may show it again."""
    if is_kernel(model):
        found = [o for o in model.components(IObjective, active=None) if _is_in_use(o.parent)]
    else:
        found = [
            objective
            for block in model.block_data_objects(active=True)
            for objective in block.component_data_objects(pyo.Objective, descend_into=False)
        ]
    return list({id(objective): objective for objective in found}.values())


def objectives_in(entry: Any) -> list[tuple[str, Any]] | None:
    """The members of an objective component, each with its index as Pyomo prints it."""
    kind: Any = getattr(entry, "ctype", None)
    if kind is IObjective:
        members = [entry] if isinstance(entry, IObjective) else entry.components(active=None)
        return [("" if o is entry else f"[{o.storage_key}]", o) for o in members]
    if kind is not pyo.Objective:
        return None
    if not entry.is_indexed():
        return [("", entry)]
    return [
        (f"[{','.join(map(str, i)) if isinstance(i, tuple) else i}]" * (i is not None), objective)
        for i, objective in entry.items()
    ]


def idle_booleans(model: Any) -> list[Any]:
    """The Boolean variables for which no binary variable stands."""
    return [v for v in _booleans(model) if v.get_associated_binary() is None and not v.fixed]


def refuse_unreadable(model: Any) -> None:
    if not is_kernel(model) and not model.is_constructed():
        raise InputError("the model is abstract; give model.create_instance(data)")
    if not model.active:
        raise InputError("the model is deactivated, and all its constraints with it")
    if all(hasattr(model, name) for name in _ADDED_BY_PYAUGMECON):
        raise InputError(
            "pyaugmecon has rewritten this model's objectives and constraints; "
            "give pyaugmecon model.clone(), or call from_pyomo before it runs"
        )
    for kind in sorted(model.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        if kind.__name__ not in _UNDERSTOOD.split():
            for component in _active(model, kind):
                what = type(component) if is_kernel(model) else kind
                raise InputError(
                    f"{some([component.name])}: a {what.__name__} is not supported; "
                    "state it, or have Pyomo transform it, as linear constraints"
                )
    for suffix in _active(model, ISuffix if is_kernel(model) else pyo.Suffix):
        is_exported = suffix.direction in (suffix.EXPORT, suffix.IMPORT_EXPORT)
        if is_exported and len(suffix) and suffix.local_name not in _HINTS.split():
            raise InputError(
                f"{some([suffix.name])}: this Suffix for the solver is not understood; "
                "deactivate it if it does not change the model"
            )
    for boolean in _booleans(model):
        binary = boolean.get_associated_binary()
        if (
            boolean.fixed
            and binary is not None
            and not (binary.fixed and binary.value == boolean.value)
        ):
            raise InputError(
                f"{some([boolean.name])} is fixed, but not {some([binary.name])}, "
                "which stands for it in the constraints; fix that too"
            )


def _active(model: Any, kind: type) -> list[Any]:
    if is_kernel(model):
        return list(model.components(kind, active=True))
    if kind is pyo.Suffix:  # it has no data objects
        return list(model.component_objects(kind, active=True))
    return list(model.component_data_objects(kind, active=True))


def _booleans(model: Any) -> list[Any]:
    return [] if is_kernel(model) else _active(model, pyo.BooleanVar)


def _is_in_use(container: Any) -> bool:
    """Whether every block of pyomo.kernel around this container is active."""
    while container is not None and (container.active or container.ctype is IObjective):
        container = container.parent
    return container is None
