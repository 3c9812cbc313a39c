"""`junit.xml`, in the form that CI servers read."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from harness.judging.verdict import Status
from harness.report.escaping import printable
from harness.report.results import CaseResult, Results

_ELEMENTS = {
    Status.FAIL: "failure",
    Status.NEW: "failure",
    Status.XPASS: "failure",
    Status.ERROR: "error",
    Status.SKIP: "skipped",
    Status.XFAIL: "skipped",
    Status.UNSUPPORTED: "skipped",
}


def junit(results: Results) -> bytes:
    counts = Counter(_ELEMENTS.get(case.status) for case in results.cases)
    totals = {
        "tests": str(len(results.cases)),
        "failures": str(counts["failure"]),
        "errors": str(counts["error"]),
        "time": f"{results.seconds:.3f}",
    }
    root = Element("testsuites", totals, name="harness")
    name = printable(f"harness on {results.backend}")
    suite = SubElement(root, "testsuite", totals, name=name, skipped=str(counts["skipped"]))
    suite.extend(_testcase(case) for case in results.cases)
    indent(root)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"


def _testcase(case: CaseResult) -> Element:
    folder = case.file.rpartition(".")[0] or case.id
    element = Element(
        "testcase",
        name=printable(case.id),
        classname=printable(folder.replace("/", ".")),
        time=f"{case.seconds:.4f}",
    )
    if tag := _ELEMENTS.get(case.status):
        message = printable(case.message)
        outcome = SubElement(element, tag, message=message.partition("\n")[0], type=case.status.value)
        outcome.text = "\n\n".join(filter(None, (message, printable(case.description))))
    if case.warnings:
        SubElement(element, "system-err").text = printable("\n".join(case.warnings))
    return element
