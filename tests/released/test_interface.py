"""A program or a command line written for the first release still works."""

import json
from pathlib import Path

import pytest

from tests.released import snapshot

FIRST = Path(__file__).with_name("first")


def pinned(name):
    return json.loads((FIRST / name).read_text(encoding="utf-8"))


def broken_calls(old, new):
    """Say how a call that suited the old arguments could fail with the new."""

    def positional(arguments):
        return [a.split()[1].split("=")[0] for a in arguments if "positional" in a]

    def still_there(argument):
        looser = argument.replace("keyword_only", "positional_or_keyword")
        return any(n in (argument, looser) or n.startswith(f"{argument}=") for n in new)

    faults = [f"{a} is gone or changed" for a in old if not still_there(a)]
    if positional(new)[: len(positional(old))] != positional(old):
        faults.append("the order has changed")
    required = [a for a in new if "=" not in a and not a.startswith("var_")]
    known = {a.split()[1] for a in old}
    return faults + [f"{a} is required" for a in required if a.split()[1] not in known]


@pytest.mark.parametrize(
    "new",
    [
        ["positional_or_keyword a"],
        ["positional_or_keyword a", "keyword_only b=2"],
        ["positional_or_keyword a", "keyword_only b"],
        ["keyword_only a", "keyword_only b=1"],
        ["positional_or_keyword c=0", "positional_or_keyword a", "keyword_only b=1"],
        ["positional_or_keyword a", "keyword_only b=1", "keyword_only c"],
    ],
)
def test_a_break_would_be_noticed(new):
    assert broken_calls(["positional_or_keyword a", "keyword_only b=1"], new)


def test_every_public_name_keeps_its_arguments_members_and_value():
    faults = {}
    for name, old in pinned("names.json").items():
        new = snapshot.describe(snapshot.find(name))
        found = broken_calls(old.get("arguments", []), new.get("arguments", []))
        for member, arguments in old.get("members", {}).items():
            if member not in new["members"]:
                found.append(f"{member} is gone")
            elif arguments:
                found += broken_calls(arguments, new["members"][member])
        if old.get("value") != new.get("value"):
            found.append("its value has changed")
        if found:
            faults[name] = found
    assert faults == {}


@pytest.mark.parametrize("name", pinned("commands.json"))
def test_every_command_keeps_its_arguments_and_flags(name):
    old, new = pinned("commands.json")[name], snapshot.commands()[name]
    assert new["arguments"][: len(old["arguments"])] == old["arguments"]
    assert {flag: new["flags"].get(flag) for flag in old["flags"]} == old["flags"]
    assert set(new["required"]) <= set(old["required"])
