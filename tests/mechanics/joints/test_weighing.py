"""Machines that do not touch are weighed apart."""

import machine_models as machines
from element_shapes import at, write

import oamonto
from oamonto.mechanics.joints import weighing
from oamonto.mechanics.joints.freedoms import Freedoms
from oamonto.mechanics.kernel import archive
from oamonto.scope import Scope


def test_each_machine_of_a_file_has_only_its_own_motions(tmp_path, monkeypatch):
    def counted(joints, points):
        sizes.append(len(joints))
        return Freedoms(joints, points)

    def largest(parts):
        sizes.clear()
        oamonto.load(write(tmp_path / "a.step", designs, parts)).reasoned_for(Scope.MOTION)
        return max(sizes)

    sizes, (designs, parts) = [], machines.yoke(0)
    monkeypatch.setattr(archive, "folder", lambda: tmp_path)
    monkeypatch.setattr(weighing, "Freedoms", counted)
    far = [(name, at(900).Multiplied(place)) for name, place in parts]
    assert largest([*parts, *far]) == largest(parts)
