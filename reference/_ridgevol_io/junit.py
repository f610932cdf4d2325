"""JUnit XML, which CI services display."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree

from _ridgevol_io.text import visible


class Case(NamedTuple):
    group: str
    name: str
    outcome: str  # "failure", "skipped", or empty for a pass.
    text: str


def document(name: str, cases: Sequence[Case]) -> bytes:
    root = ElementTree.Element("testsuites")
    outcomes = [case.outcome for case in cases]
    suite = ElementTree.SubElement(
        root, "testsuite", name=visible(name), tests=str(len(cases)), errors="0",
        failures=str(outcomes.count("failure")), skipped=str(outcomes.count("skipped")),
    )  # fmt: skip
    for case in cases:
        test = ElementTree.SubElement(
            suite, "testcase", classname=visible(case.group), name=visible(case.name)
        )
        text = visible(case.text, keep="\n")  # XML cannot hold control characters at all.
        if case.outcome:
            ElementTree.SubElement(test, case.outcome, message=text.partition("\n")[0]).text = text
        elif text:
            ElementTree.SubElement(test, "system-out").text = text
    ElementTree.indent(root)
    xml: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
