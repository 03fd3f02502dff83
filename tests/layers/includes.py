#!/usr/bin/env python3
"""Fails if a file uses a name without including its header. Usage: includes.py [ROOT]

A unity build hides that, and compiling each file alone takes many times as long as this. A header
counts if the file includes it directly or through headers of the project.
"""

import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from layers import INCLUDE, resolve

# The names in `std` that the project uses, by header. A name that is not listed is a fault too.
STANDARD = {
    "algorithm": "ranges clamp copy copy_if copy_n count_if equal fill fill_n find find_if "
    "find_if_not for_each max min minmax reverse sort transform unique",
    "array": "array to_array",
    "atomic": "atomic",
    "bit": "bit_ceil bit_floor bit_width countr_zero has_single_bit",
    "bitset": "bitset",
    "cctype": "isalnum islower tolower",
    "charconv": "from_chars",
    "chrono": "chrono",
    "cmath": "ceil exp floor isfinite lround nan pow",
    "compare": "is_eq is_lt strong_ordering",
    "concepts": "integral same_as",
    "condition_variable": "condition_variable condition_variable_any",
    "csignal": "signal",
    "cstdint": "int32_t int64_t intptr_t uint8_t uint16_t uint32_t uint64_t uintmax_t",
    "cstdio": "FILE fclose ferror fopen fread fseek fwrite rename snprintf tmpfile",
    "cstdlib": "_Exit abort abs atexit exit free getenv malloc realloc",
    "cstring": "memcpy strrchr",
    "deque": "deque",
    "exception": "current_exception exception_ptr rethrow_exception set_terminate",
    "filesystem": "filesystem",
    "fstream": "ifstream",
    "functional": "bind_front cref function greater identity invoke less minus multiplies "
    "not_fn plus",
    "future": "async future launch",
    "iomanip": "setfill setw",
    "iostream": "cerr cout",
    "limits": "numeric_limits",
    "map": "map multimap",
    "memory": "align make_shared make_unique shared_ptr unique_ptr",
    "mutex": "mutex scoped_lock unique_lock",
    "numeric": "accumulate iota",
    "optional": "nullopt nullopt_t optional",
    "queue": "priority_queue",
    "random": "minstd_rand mt19937",
    "ranges": "views",
    "set": "multiset set",
    "span": "as_bytes as_writable_bytes span",
    "sstream": "istringstream ostringstream",
    "stdexcept": "logic_error runtime_error",
    "stop_token": "stop_callback stop_source stop_token",
    "string": "getline stoi stoul string to_string u32string",
    "system_error": "error_code generic_category system_error",
    "thread": "jthread this_thread thread",
    "tuple": "tie tuple",
    "unordered_map": "unordered_map",
    "unordered_set": "unordered_multiset unordered_set",
    "utility": "as_const cmp_equal exchange",
    "variant": "get_if holds_alternative monostate variant visit",
    "vector": "vector",
}
HEADER_OF = {name: header for header, names in STANDARD.items() for name in names.split()}
# These come with every container, or with whatever they are applied to.
EVERYWHERE = set(
    "back_inserter bad_alloc byte distance end erase erase_if errc exception get hash hex in_place "
    "index_sequence initializer_list inserter invoke_result_t is_class_v is_constructible_v "
    "is_same_v istream make_index_sequence move next ostream pair prev ptrdiff_t remove_const_t "
    "size size_t ssize streamsize string_view string_view_literals swap".split()
)

NO_CODE = re.compile(r"""//.*|R"(\w*)\([\s\S]*?\)\1"|"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])+'""")
# At the start of a line, and so in no class: a type, or a function with its result before it.
DECLARATION = re.compile(
    r"^(?:(?:struct|class|enum class|using) (\w+)\b(?! *::)|\w[^(=\n]* (\w+)\()", re.MULTILINE
)


@cache
def code_of(file: Path) -> str:
    return NO_CODE.sub("", file.read_text(encoding="utf-8"))


@cache
def words_of(file: Path) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", code_of(file)))


@cache
def included_by(root: Path, file: Path) -> frozenset[str]:
    """Paths from the root for the project's headers, and `<name` for the others."""
    headers: set[str] = set()
    for quoted, angled in INCLUDE.findall(file.read_text(encoding="utf-8")):
        header = resolve(root, file, quoted or angled)
        headers.add(header)
        if (root / header).is_file():
            headers |= included_by(root, root / header)
    return frozenset(headers)


def missing_standard_headers(root: Path, file: Path) -> Iterator[str]:
    for name in sorted(set(re.findall(r"\bstd::(\w+)", code_of(file))) - EVERYWHERE):
        if name not in HEADER_OF:
            yield f"std::{name} is not listed in {Path(__file__).name}"
        elif "<" + HEADER_OF[name] not in included_by(root, file):
            yield f"std::{name} needs <{HEADER_OF[name]}>"


def missing_own_headers(root: Path, file: Path, homes: dict[str, Path]) -> Iterator[str]:
    """Errs toward silence: any mention in an included header may be a declaration."""
    headers = [root / header for header in included_by(root, file) if (root / header).is_file()]
    code = re.sub(r"\b(?:std|boost|rc|testing)::[\w:]+|\bTEST\(.*", "foreign", code_of(file))
    for name in sorted(words_of(file) & homes.keys()):
        if any(name in words_of(header) for header in headers):
            continue
        # A type or a call, where the file declares nothing of that name itself.
        is_used = re.search(rf"(?<![\w.>]){name}" + (r"\b" if name[0].isupper() else r"\("), code)
        is_own = re.search(rf"[\w>&*\].](?<!return)(?<!const)(?<!throw) {name} *[({{=;:,)>]", code)
        if is_used and not is_own:
            yield f"{name} needs {homes[name].relative_to(root).as_posix()}"


def faults(root: Path) -> Iterator[str]:
    tops = ("lib", "properties", "checkers", "examples", "tests")
    files = sorted(file for top in tops for file in (root / top).rglob("*.[ch]pp"))
    homes = {
        type_name or function_name: file
        for file in files
        if file.suffix == ".hpp"
        for type_name, function_name in DECLARATION.findall(code_of(file))
    }
    for file in files:
        for fault in (
            *missing_standard_headers(root, file),
            *missing_own_headers(root, file, homes),
        ):
            yield f"{file.relative_to(root).as_posix()}: {fault}"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2]
    found = list(faults(root.resolve()))
    print("\n".join(found) or "every file includes what it uses")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
