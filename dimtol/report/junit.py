"""JUnit XML, which build servers show: a suite for each drawing and a case for each finding."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from dimtol.model.results import DrawingResult, Finding, Report
from dimtol.report.lines import visible
from dimtol.report.wording import place

_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit(report: Report) -> bytes:
    root = Element("testsuites", name="dimtol")
    root.extend(map(_suite, report.drawings))
    if report.stale:
        suite = SubElement(root, "testsuite", name="baseline")
        for entry in report.stale:
            case = _case(suite, entry.drawing, f"stale: {entry.rule} {', '.join(entry.subjects)}".strip())
            SubElement(case, "skipped", message="The baseline accepts a finding that is gone.")
    for element in (root, *root):
        element.attrib |= {name: str(len(element.findall(f".//{tag}"))) for name, tag in _COUNTED.items()}
    del root.attrib["skipped"]  # The schema has it for a suite only.
    indent(root)
    xml: bytes = tostring(root, "utf-8", xml_declaration=True)
    return xml + b"\n"


def _suite(result: DrawingResult) -> Element:
    suite = Element("testsuite", name=visible(result.path))
    read = _case(suite, result.path, "read")
    if result.error:
        SubElement(read, "error", message=visible(result.error))
    failing = result.failing
    names: Counter[str] = Counter()
    for accepted, findings in ((False, result.findings), (True, result.accepted)):
        for finding in findings:
            # A server follows a case from run to run by its name, and shows only one of two that share it.
            name = ": ".join([finding.rule, *finding.subjects[:1]])
            names[name] += 1
            case = _case(suite, result.path, name if names[name] == 1 else f"{name} ({names[name]})")
            if accepted:
                SubElement(case, "skipped", message=visible(f"Accepted by the baseline. {finding.reason}".strip()))
            elif finding in failing:
                message = visible(finding.message.partition("\n")[0])
                SubElement(case, "failure", message=message, type=finding.severity.value).text = _details(finding)
            else:
                SubElement(case, "system-out").text = _details(finding)
    return suite


def _case(suite: Element, drawing: str, name: str) -> Element:
    return SubElement(suite, "testcase", classname=visible(drawing), name=visible(name))


def _details(finding: Finding) -> str:
    lines = [*f"{finding.severity}: {finding.message}".split("\n"), *(f"at {place(at)}" for at in finding.locations)]
    return "\n".join(map(visible, lines))
