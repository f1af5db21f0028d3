from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from deploy.servers import ROOT


def requirements(name):
    lines = (ROOT / name).read_text().splitlines()
    parsed = (Requirement(line) for line in lines if line[:1].isalpha())
    return {canonicalize_name(each.name): each.specifier for each in parsed}


def test_every_requirement_is_capped_and_has_a_tested_version_within_its_range():
    tested = requirements("constraints.txt")
    for name, allowed in requirements("requirements.txt").items():
        assert "<" in {bound.operator for bound in allowed}, f"Cap {name} in requirements.txt."
        assert name in tested, f"Give the tested version of {name} in constraints.txt."
        (pin,) = tested[name]
        assert pin.operator == "=="
        assert pin.version in allowed
