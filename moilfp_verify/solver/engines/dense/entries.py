"""The ways into the kernel.

numba counts references to an array each time it is passed on, which would cost more than the
search does. A view over the array's address has no count, so the kernel works on such views.
Where it needs no length, it gets just the address, which is also far quicker to compile.
"""

from numba import carray, njit, types

from moilfp_verify.solver.engines.dense.core import load_core
from moilfp_verify.solver.engines.dense.neighbours import explore
from moilfp_verify.solver.engines.dense.search import search
from moilfp_verify.solver.engines.dense.space import Array, Rows, Space, Walk


def _view(array: Array) -> Array:
    address = array.ctypes.data
    return carray(address, array.shape, array.dtype)


def _address(array: Array) -> Array:
    address = array.ctypes
    return address


view = njit(_view, locals={"address": types.voidptr}, forceinline=True)
integers, doubles = (
    njit(_address, locals={"address": types.CPointer(kind)}, forceinline=True)
    for kind in (types.int64, types.float64)
)


def enter_load(rows: Rows, count: int, lower: Array, upper: Array, s: Space) -> bool:
    return load_core(rows, count, lower, upper, s)


def enter_search(s: Space, for_ties: bool, work_limit: int, pivot_limit: int) -> int:
    views = Space(
        integers(s.counts),
        doubles(s.state),
        integers(s.variable),
        integers(s.starts),
        integers(s.indices),
        integers(s.values),
        integers(s.rhs),
        integers(s.kind),
        integers(s.name),
        integers(s.shift),
        integers(s.error),
        doubles(s.scale),
        doubles(s.size),
        integers(s.rounding),
        view(s.tableau),
        doubles(s.value),
        integers(s.basic),
        integers(s.nonbasic),
        doubles(s.side),
        doubles(s.low),
        doubles(s.high),
        view(s.stack),
        view(s.raised),
        integers(s.closed_at),
        doubles(s.promise),
        integers(s.floor_multiplier),
        doubles(s.x),
        integers(s.place),
        doubles(s.ratio),
        integers(s.candidate),
        doubles(s.score),
        integers(s.choice),
        doubles(s.dual),
        integers(s.dual_row),
        integers(s.forcing),
        integers(s.term_row),
        integers(s.term_multiplier),
        integers(s.combined),
        view(s.gain),
        view(s.trials),
        view(s.text),
        view(s.found),
    )
    return search(views, for_ties, work_limit, pivot_limit)


def enter_explore(w: Walk, starts: int, offset: int, work_limit: int) -> int:
    views = Walk(
        view(w.steps),
        view(w.effects),
        view(w.lower),
        integers(w.upper),
        view(w.solutions),
        view(w.slacks),
        view(w.forms),
        view(w.front),
        view(w.alive),
        integers(w.moved),
        view(w.z),
        view(w.recent),
    )
    return explore(views, starts, offset, work_limit)
