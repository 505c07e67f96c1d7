#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Prints C++ that uses every name in a release's installed headers. See test/released."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ristools import Mistake, environment

Cursor = Any  # python3-clang has no type hints

HEAD = """// SPDX-License-Identifier: GPL-2.0-only

// Written by utils/list_api.py from the headers of a release. It has to build unchanged.

#include "../ris-any.h"

#include "ns3/queue.h"
#include "ns3/ris-module.h"
#include "ns3/spectrum-channel.h"

// NOLINTBEGIN"""


def kind(cursor: Cursor) -> str:
    return str(cursor.kind.name)


def full_name(cursor: Cursor) -> str:
    parent = cursor.semantic_parent
    outer = "" if kind(parent) == "TRANSLATION_UNIT" else full_name(parent)
    return f"{outer}::{cursor.spelling}"


def any_of(cursor: Cursor) -> str:
    return f"Any<{cursor.type.spelling}>()"


def argument_lists(function: Cursor) -> list[str]:
    """With all arguments, and with each number of the defaults left out."""
    arguments = list(function.get_arguments())
    required = sum(all(t.spelling != "=" for t in a.get_tokens()) for a in arguments)
    return [", ".join(map(any_of, arguments[:n])) for n in range(required, len(arguments) + 1)]


def calls(function: Cursor, owner: str = "") -> Iterator[str]:
    result = function.result_type.spelling
    for arguments in argument_lists(function):
        call = f"{owner}{function.spelling}({arguments})"
        yield f"{call};" if result == "void" else f"Is<{result}>({call});"


def uses(cursor: Cursor, owner: str = "") -> Iterator[str]:
    """Statements for one declaration. `owner` is the way to the members of its class."""
    if kind(cursor) in ("FUNCTION_DECL", "CXX_METHOD"):
        yield from calls(cursor, owner)
    elif kind(cursor) in ("FIELD_DECL", "VAR_DECL"):
        yield f"Is<{cursor.type.spelling}&>({owner}{cursor.spelling});"
    elif kind(cursor) == "TYPE_ALIAS_DECL":
        meaning = cursor.underlying_typedef_type.spelling
        yield f"static_assert(std::is_same_v<{full_name(cursor)}, {meaning}>);"
    elif kind(cursor) == "ENUM_DECL":
        for value in cursor.get_children():
            yield f"static_assert(int({full_name(value)}) == {value.enum_value});"


def members(record: Cursor, access: str) -> list[Cursor]:
    return [member for member in record.get_children() if member.access_specifier.name == access]


def public_uses(record: Cursor) -> Iterator[str]:
    public = members(record, "PUBLIC")
    fields = [member for member in public if kind(member) == "FIELD_DECL"]
    constructors = [member for member in public if kind(member) == "CONSTRUCTOR"]
    name = full_name(record)
    for member in public:
        const = kind(member) == "CXX_METHOD" and member.is_const_method()
        yield from uses(member, f"Any<{'const ' * const}{name}&>().")
        if kind(member) == "CXX_BASE_SPECIFIER":
            yield f"Is<{member.type.spelling}&>(Any<{name}&>());"
    for constructor in constructors:
        yield from (f"Keep({name}({arguments}));" for arguments in argument_lists(constructor))
    if kind(record) == "STRUCT_DECL" and fields and not constructors:
        yield f"Keep({name}{{{', '.join(map(any_of, fields))}}});"
        yield f"auto& [{', '.join(field.spelling for field in fields)}] = Any<{name}&>();"
        yield from (f"Is<{field.type.spelling}&>({field.spelling});" for field in fields)


def subclass(record: Cursor) -> Iterator[str]:
    """A class of a user's own, which overrides what it may and uses what is protected."""
    body = []
    for member in members(record, "PUBLIC") + members(record, "PROTECTED"):
        if kind(member) == "CXX_METHOD" and member.is_virtual_method():
            types = ", ".join(argument.type.spelling for argument in member.get_arguments())
            result = member.result_type.spelling
            body.append(f"{result} {member.spelling}({types}){' const' * member.is_const_method()}"
                        f" override {{ return Any<{result}>(); }}")
    protected = [line for member in members(record, "PROTECTED") for line in uses(member)]
    if body or protected:
        yield f"struct Own : {full_name(record)}\n{{"
        yield from body
        yield from ["void Use()\n{", *protected, "}\n};", "Any<Own&>().Use();"]


def describe(cursor: Cursor, folder: Path) -> Iterator[str]:
    """A function for each declaration in the namespace or class. It is linked, and never run."""
    loose: list[str] = []
    for child in cursor.get_children():
        file = child.location.file
        if not file or Path(file.name).parent != folder:
            continue
        if kind(child) == "NAMESPACE":
            yield from [f"namespace {child.spelling}\n{{", *describe(child, folder), "}"]
        elif kind(child) in ("CLASS_DECL", "STRUCT_DECL"):
            if child.is_definition() and child.access_specifier.name in ("PUBLIC", "INVALID"):
                name = re.sub(r"\W+", "_", full_name(child))
                yield from [f"void Use{name}()\n{{", *public_uses(child), *subclass(child), "}"]
                yield from describe(child, folder)
        elif kind(cursor) == "NAMESPACE" and not child.get_num_template_arguments() > 0:
            loose += uses(child)
    if loose:
        name = re.sub(r"\W+", "_", Path(cursor.location.file.name).stem)
        yield from [f"void Use_{name}()\n{{", *loose, "}"]


def main() -> int:
    parser = environment.Parser(description=__doc__)
    parser.add_argument("prefix", type=Path, help="where cmake --install has put the release")
    folder = parser.parse_args().prefix.resolve() / "include" / "ns3"
    if not (folder / "ris-module.h").is_file():
        raise Mistake(f"{folder}: the module's headers are not there")
    environment.install("python3-clang")

    from clang.cindex import Index

    flags = ["-xc++", "-std=c++17", f"-I{folder.parent}", "-I/usr/include/eigen3"]
    unit = Index.create().parse(str(folder / "ris-module.h"), flags)
    for diagnostic in unit.diagnostics:
        if diagnostic.severity >= diagnostic.Error:
            raise Mistake(str(diagnostic))
    print(HEAD, *describe(unit.cursor, folder), "// NOLINTEND", sep="\n")
    return 0


if __name__ == "__main__":
    environment.run_script(main)
