"""Series of traced sections, written here as Reconstruct and PyReconstruct describe them."""
import json
import unittest

import numpy as np
from program import ProgramTest

TURN = np.linspace(0, 2 * np.pi, 48, endpoint=False)
POLYGON = 24 * np.sin(2 * np.pi / 48)  # the area of such a ring of radius 1
THICKNESSES = [0.05, 0.07] * 10
ALIGNMENTS = [np.array([[1.1, 0.2, 0.3 * i], [-0.1, 0.9, -0.2 * i]]) for i in range(len(THICKNESSES))]


def ring(radius, centre=(0, 0)):
    return np.column_stack([np.cos(TURN), np.sin(TURN)]) * radius + centre


def in_image(points, alignment):
    return np.linalg.solve(alignment[:, :2], (points - alignment[:, 2]).T).T


# A tube whose bore is a negative trace, with a positive one in its wall that adds nothing.
TRACES = [(ring(0.5), False), (ring(0.25), True), (ring(0.05, (0.38, 0)), False)]
TUBE = POLYGON * (0.5**2 - 0.25**2) * sum(THICKNESSES)


def jser_section(i, traces, as_lists):
    rows = [[*in_image(points, ALIGNMENTS[i]).T.tolist(), [255, 0, 0], True, negative] for points, negative in traces]
    return {"thickness": THICKNESSES[i], "mag": 0.002,
            "tforms": {"default": [1, 0, 5 * i, 0, 1, 0], "mine": ALIGNMENTS[i].ravel().tolist()},
            "contours": {"d01": [row if as_lists else dict(zip(("x", "y", "color", "closed", "negative"), row))
                                 for row in rows]}}


class Tracings(ProgramTest):
    def region(self, name, *flags):
        self.tomomesh("mesh", name, "-o", "out.vtu", "--report", "out.json", *flags)
        report = json.loads((self.folder / "out.json").read_text())
        self.assertEqual((report["unit"], [row["name"] for row in report["regions"]]), ("um", ["d01"]))
        return report["regions"][0]

    def write_jser(self, name, traces_of):
        sections = [jser_section(i, traces_of(i), True) for i in range(len(THICKNESSES))]
        (self.folder / name).write_text(json.dumps({"sections": [None, *sections], "series": {"alignment": "mine"}}))

    def test_both_layouts_of_a_jser_file(self):
        self.write_jser("new.jser", lambda _: TRACES)
        old = {f"s.{i}": jser_section(i, TRACES, False) for i in range(len(THICKNESSES))}
        (self.folder / "old.jser").write_text(json.dumps({**old, "s.ser": {"alignment": "mine"}}))
        for name in ("new.jser", "old.jser"):
            self.assertAlmostEqual(self.region(name)["volume"] / TUBE, 1, delta=0.02)

    def test_a_reconstruct_series(self):
        (self.folder / "s.ser").write_text('<?xml version="1.0"?><Series index="0" units="microns"/>')
        self.assertIn("no section", self.tomomesh("info", "s.ser", code=3))
        for i, thickness in enumerate(THICKNESSES):
            inverse = np.linalg.inv(np.vstack([ALIGNMENTS[i], [0, 0, 1]]))
            xcoef, ycoef = (" ".join(map(str, [*row[[2, 0, 1]], 0, 0, 0])) for row in inverse[:2])
            contours = "".join(
                '<Contour name="d01" closed="true" border="1 0 0" points="{}"/>'.format(
                    "".join(f"{x} {y},\n" for x, y in in_image(points, ALIGNMENTS[i])[::-1 if negative else 1]))
                for points, negative in TRACES)
            (self.folder / f"s.{i + 1}").write_text(
                f'<?xml version="1.0"?><!DOCTYPE Section SYSTEM "section.dtd"><Section thickness="{thickness}">'
                '<Transform dim="0"><Image mag="0.002"/><Contour name="domain1" points="0 0, 900 0, 900 900,"/>'
                f'</Transform><Transform dim="3" xcoef="{xcoef}" ycoef="{ycoef}">{contours}</Transform></Section>')
        self.assertAlmostEqual(self.region("s.ser")["volume"] / TUBE, 1, delta=0.02)

    def test_jitter_adds_no_area_and_takes_no_volume(self):
        shifts = np.random.default_rng(1).normal(0, 0.03, (len(THICKNESSES), 2))
        self.write_jser("shaken.jser", lambda i: [(ring(0.5, shifts[i]), False)])
        self.tomomesh("extract", "shaken.jser", "-o", "out.vtp", "--report", "out.json")
        (extracted,) = json.loads((self.folder / "out.json").read_text())["regions"]
        height = sum(THICKNESSES)
        self.assertAlmostEqual(extracted["volume"] / (POLYGON * 0.25 * height), 1, delta=0.02)
        self.assertAlmostEqual(extracted["area"] / (np.pi * height + 2 * POLYGON * 0.25), 1, delta=0.04)

    def test_a_missing_alignment_is_named(self):
        sections = [jser_section(0, TRACES, True)]
        (self.folder / "s.jser").write_text(json.dumps({"sections": sections, "series": {"alignment": "lost"}}))
        self.assertIn("section 0: it lacks the alignment lost", self.tomomesh("info", "s.jser", code=3))


if __name__ == "__main__":
    unittest.main()
