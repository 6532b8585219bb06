"""One repair to Pyodide's binary, without which freeing a long chain of objects kills the interpreter.

Python frees a chain by recursion in C, and puts the rest off, in its "trashcan", once the C stack is nearly full.
WebAssembly has two stacks: the browser's, for calls, and one in memory, which is all that C can see. Freeing uses only
the first, so Python 3.14 never notices, and what a recursion of some hundreds of calls leaves behind overflows it.
So `_Py_Dealloc` is wrapped in a function that takes some of the second stack too.

A binary is a header, and then sections. A list is its length and its entries, and a blob is its length and its bytes.
"""

from __future__ import annotations

from io import BytesIO

_HEADER = 8
_IMPORTS, _FUNCTIONS, _EXPORTS, _CODE = 2, 3, 7, 10
_FUNCTION, _GLOBAL = 0, 3
_LOCAL_GET, _GLOBAL_GET, _GLOBAL_SET, _CALL, _CONST, _ADD, _SUB, _END = 0x20, 0x23, 0x24, 0x10, 0x41, 0x6A, 0x6B, 0x0B
_PADDING = 2**14  # Python's share of the stack then holds a few hundred levels.


class _Reader(BytesIO):
    def number(self) -> int:
        """Seven bits a byte, the lowest first. The top bit says that more follow."""
        low = self.read(1)[0]
        return low if low < 128 else low - 128 + 128 * self.number()

    def blob(self) -> bytes:
        return self.read(self.number())


def _number(n: int) -> bytes:
    """It reads the same as a signed number, as which an operand of `_CONST` is read."""
    return bytes([n]) if n < 64 else bytes([128 + n % 128]) + _number(n // 128)


def _blob(content: bytes) -> bytes:
    return _number(len(content)) + content


def _list(entries: list[bytes]) -> bytes:
    return _number(len(entries)) + b"".join(entries)


def repaired(binary: bytes) -> bytes:
    """The function moves to the end, and the wrapper takes its place, so that no other function's number changes."""
    whole, sections = _Reader(binary[_HEADER:]), []
    while kind := whole.read(1):
        sections.append((kind[0], whole.blob()))
    imports, functions, exports, code = (_Reader(dict(sections)[i]) for i in (_IMPORTS, _FUNCTIONS, _EXPORTS, _CODE))
    imported = sum(_is_function(imports) for _ in range(imports.number()))
    types = [_number(functions.number()) for _ in range(functions.number())]
    exported = {exports.blob(): (exports.number(), exports.number())[1] for _ in range(exports.number())}
    bodies = [_blob(code.blob()) for _ in range(code.number())]

    place = exported[b"_Py_Dealloc"] - imported
    types.append(types[place])
    bodies.append(bodies[place])
    bodies[place] = _blob(_wrapper(imported + len(bodies) - 1, exported[b"__stack_pointer"]))
    new = {_FUNCTIONS: _list(types), _CODE: _list(bodies)}
    return binary[:_HEADER] + b"".join(bytes([i]) + _blob(new.get(i, content)) for i, content in sections)


def _is_function(imports: _Reader) -> bool:
    """Read one import."""
    _module, name, kind = imports.blob(), imports.blob(), imports.number()
    if kind not in (_FUNCTION, _GLOBAL):
        raise ValueError(f"this Pyodide imports {name!r}, which is neither a function nor a global")
    _type = imports.number() if kind == _FUNCTION else imports.read(2)
    return kind == _FUNCTION


def _wrapper(function: int, stack_pointer: int) -> bytes:
    """stack_pointer -= padding; function(argument); stack_pointer += padding"""

    def move(operator: int) -> list[int]:
        pointer = _number(stack_pointer)
        return [_GLOBAL_GET, *pointer, _CONST, *_number(_PADDING), operator, _GLOBAL_SET, *pointer]

    no_locals = _list([])
    return no_locals + bytes([*move(_SUB), _LOCAL_GET, 0, _CALL, *_number(function), *move(_ADD), _END])
