"""The kernel reaches all its arrays through one pointer, to a table of their addresses.

numba would pass a tuple of arrays field by field and count references to each, at every call. That
costs more than the search does, and most of the time of compiling. This is its extension API.
"""

from typing import Any

from numba import typeof, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class Borrowed(types.Type):  # type: ignore[misc]
    """It has the fields of a named tuple of arrays. A vector is a bare address, with no length."""

    def __init__(self, sample: Any) -> None:
        given = map(typeof, sample)
        kinds = (types.CPointer(k.dtype) if getattr(k, "ndim", 0) == 1 else k for k in given)
        self.fields = dict(zip(sample._fields, kinds, strict=True))
        super().__init__(f"Borrowed{type(sample).__name__}")


register_model(Borrowed)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Borrowed

    def generic_resolve(self, owner: Borrowed, name: str) -> Any:
        return owner.fields.get(name)


@lower_getattr_generic(Borrowed)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, owner: Borrowed, table: Any, name: str) -> Any:
    kind, word = owner.fields[name], context.get_value_type(types.int64)
    words, first = builder.bitcast(table, word.as_pointer()), 3 * list(owner.fields).index(name)
    address, lines, width = (builder.load(builder.gep(words, [word(first + i)])) for i in range(3))
    for load in (address, lines, width):  # else a loop that stores could not be vectorised
        load.set_metadata("invariant.load", builder.module.add_metadata([]))
    if not isinstance(kind, types.Array):
        return builder.inttoptr(address, context.get_value_type(kind))
    matrix = context.make_array(kind)(context, builder)
    data, size = builder.inttoptr(address, matrix.data.type), word(8)
    layout = {"shape": [lines, width], "strides": [builder.mul(width, size), size]}
    context.populate_array(matrix, data=data, itemsize=size, meminfo=None, **layout)
    return matrix._getvalue()


def borrower(sample: Any) -> Any:
    """Give a function for the kernel, which turns a table's address into a tuple like this one."""
    kind = Borrowed(sample)

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(kind))

    return intrinsic(lambda _, address: (kind(types.int64), generate))
