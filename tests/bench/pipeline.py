"""pipeline.py TOMOMESH CGAL_LABELS SHARED [PART...]: the whole job beside its peers.

Exits with 1 after naming each figure that falls short.
"""
import gzip
import json
import os
import shutil
import struct
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import meshio
import numpy as np

Command = Sequence[str | Path]

SAMPLE_SECONDS = 0.02
LONG_RUN = 20  # seconds; what is shorter is run three times, and the best counts


@dataclass(order=True)
class Run:
    seconds: float
    peak: int  # bytes, with those of the workers
    output: str
    tets: int = 0


def resident_bytes(pid: int) -> int:
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = [int(child) for task in Path(f"/proc/{pid}/task").iterdir()
                    for child in (task / "children").read_text().split()]
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGESIZE") + sum(map(resident_bytes, children))


def run_once(command: Command) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.monotonic(), 0
        with subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL) as process:
            while process.returncode is None:
                peak = max(peak, resident_bytes(process.pid))
                try:
                    process.wait(SAMPLE_SECONDS)
                except subprocess.TimeoutExpired:
                    pass
        seconds = time.monotonic() - start
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        return Run(seconds, peak, output.read())


def best_run(command: Command) -> Run:
    first = run_once(command)
    return first if first.seconds > LONG_RUN else min(first, run_once(command), run_once(command))


def mesh(exe: Path, arguments: Command, threads: int, output: str = "out.vtu") -> Run:
    run = best_run([exe, "mesh", *arguments, "-o", output, "-q", "--report", "out.json",
                    "--threads", str(threads)])
    run.tets = json.loads(Path("out.json").read_text())["volume_mesh"]["tetrahedra"]
    return run


class Bench:
    def __init__(self, exe: Path, cgal: Path, shared: Path) -> None:
        self.exe, self.cgal, self.shared = exe, cgal, shared
        self.cases: dict[str, Any] = tomllib.loads((shared / "cases.toml").read_text())
        self.short: list[str] = []

    def arguments(self, group: str, name: str) -> list[str | Path]:
        case = self.cases[group][name]
        return [self.shared / "data" / case["inputs"][0], *case.get("flags", [])]

    def compare(self, what: str, ours: float, theirs: float, unit: str, aim: float) -> None:
        ratio = ours / theirs
        print(f"{what:58} {ours:7.4g} / {theirs:7.4g} {unit:5} = {ratio:5.2f} (at most {aim:g})",
              flush=True)
        if ratio > aim:
            self.short.append(what)

    def on_each_count(self, name: str, arguments: Command) -> tuple[Run, Run]:
        one, two = (mesh(self.exe, arguments, threads) for threads in (1, 2))
        self.compare(f"{name}: two threads / one", two.seconds, one.seconds, "s", 0.6)
        return one, two

    def beside_cgal(self, name: str, arguments: Command, size: Sequence[int]) -> Run:
        """The peer reads one byte for each voxel from labels.raw. Returns our run on two threads."""
        peer = best_run([self.cgal, "labels.raw", *map(str, size), "6", "0.7", "8", "out.mesh"])
        one, two = self.on_each_count(name, arguments)
        self.compare(f"{name}: time / CGAL's", one.seconds, peer.seconds, "s", 2)
        self.compare(f"{name}: memory / CGAL's", one.peak / 1e6, peer.peak / 1e6, "MB", 2)
        return two

    def organelles(self) -> None:
        arguments = self.arguments("images", "many_mitochondria")
        nifti = gzip.decompress(Path(arguments[0]).read_bytes())
        bits, offset = struct.unpack_from("<h", nifti, 72)[0], struct.unpack_from("<f", nifti, 108)[0]
        Path("labels.raw").write_bytes(nifti[int(offset)::bits // 8])  # the low byte of each voxel
        small = self.beside_cgal("mitochondria", arguments, struct.unpack_from("<3h", nifti, 42))
        large = mesh(self.exe, self.arguments("images", "amira_labels"), 2)
        self.compare("amira_labels: time / that of the mitochondria", large.seconds, small.seconds, "s", 8)

    def tissue(self) -> None:
        arguments = self.arguments("tissue", "neuropil")
        crop = [int(number) for number in str(arguments[arguments.index("--crop") + 1]).split(",")]
        with h5py.File(arguments[0]) as file:
            labels = next(iter(file.values()))[tuple(slice(crop[i], crop[i + 3] + 1) for i in (2, 1, 0))]
        np.unique(np.append(labels, 0), return_inverse=True)[1][:-1].astype(np.uint8).tofile("labels.raw")
        part = self.beside_cgal("neuropil", arguments, labels.shape[::-1])
        whole = mesh(self.exe, [arguments[0], "--memory", "4"], 2, "out.xdmf")
        what = f"all of the neuropil, {whole.tets / 1e6:.1f}M tetrahedra"
        self.compare(f"{what}: memory", whole.peak / 1e9, 1, "GB", 4)
        self.compare(f"{what}: time / that of a 64th", whole.seconds, part.seconds, "s", 80)

    def fine_mesh(self) -> None:
        ours, _ = self.on_each_count(
            "fine mesh", [*self.arguments("first", "embryo_cell"), "--edge-length", "0.7"])
        subprocess.run([self.exe, "convert", "out.vtu", "-o", "walls.stl", "-q"], check=True)
        hxt: Command = [self.shared / "tools/peers/gmsh_hxt", "walls.stl", "0.7", "1"]
        figures = [run_once(hxt).output.split() for _ in range(3)]
        peer = min(float(seconds) / int(tets) for tets, seconds in figures)
        self.compare("fine mesh: time for a tetrahedron / HXT's",
                     1e6 * ours.seconds / ours.tets, 1e6 * peer, "µs", 0.6)

    def growth(self) -> None:
        def with_edge(length: float) -> Run:
            cell = self.arguments("first", "embryo_cell")
            return mesh(self.exe, [*cell, "--edge-length", str(length)], 2)

        trial = with_edge(1)
        small = with_edge(length := (trial.tets / 5e6) ** (1 / 3))
        large = with_edge(length * (small.tets / 50e6) ** (1 / 3))
        what = f"{large.tets / 1e6:.1f}M tetrahedra"
        self.compare(f"{what}: bytes for each", large.peak, large.tets, "", 100)
        self.compare(f"{what}: time / that of {small.tets / 1e6:.1f}M",
                     large.seconds, small.seconds, "s", 12)

    def adapting(self) -> None:
        """About a million tetrahedra, finest round one point, from a coarser mesh of the sample."""
        subprocess.run([self.exe, "sample", "-o", "cell.obj", "-q"], check=True)
        mesh(self.exe, ["cell.obj", "--edge-length", "10"], 2, "start.mesh")
        start = meshio.read("start.mesh")
        sizes = np.minimum(17, 2.8 + 0.035 * np.linalg.norm(start.points - [40, 0, 0], axis=1))
        Path("start.sol").write_text(f"MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n{len(sizes)}\n1 1\n"
                                     + "".join(f"{size}\n" for size in sizes) + "End\n")
        meshio.write("start.vtu", meshio.Mesh(start.points, start.cells, {"size": sizes},
                                              {"region": start.cell_data["medit:ref"],
                                               "marker": start.cell_data["medit:ref"]}))
        ours = best_run([self.exe, "adapt", "start.vtu", "--size-field", "size", "-o", "ours.mesh", "--threads", "1"])
        if not shutil.which("mmg3d_O3"):
            print("skipped the comparison with MMG: mmg3d_O3 is not installed")
            return
        peer = best_run(["mmg3d_O3", "start.mesh", "-sol", "start.sol", "-hausd", "2.5", "-out", "theirs.mesh"])
        found = [json.loads(subprocess.check_output([self.exe, "info", name, "--json"]))["volume_mesh"]
                 for name in ("ours.mesh", "theirs.mesh")]
        what = f"adapt, {found[0]['tetrahedra']} tetrahedra and MMG's {found[1]['tetrahedra']}"
        self.compare(f"{what}: time", ours.seconds, peer.seconds, "s", 1)
        self.compare("adapt: MMG's smallest angle / ours", found[1]["min_dihedral"], found[0]["min_dihedral"], "°", 1)

    def small_surfaces(self) -> None:
        ours, tetgen = {}, {}
        for name in self.cases["first"]:
            arguments = self.arguments("first", name)
            ours[name] = mesh(self.exe, arguments, 2).seconds
            subprocess.run([self.exe, "convert", arguments[0], "-o", "raw.off", "-q"], check=True)
            tetgen[name] = best_run(["tetgen", "-pq1.4/10Y", "raw.off"]).seconds
        quick = sorted(tetgen, key=tetgen.__getitem__)[:-2]
        self.compare("small surfaces but TetGen's two slowest: time / TetGen's",
                     sum(ours[name] for name in quick), sum(tetgen[name] for name in quick), "s", 1)


def main() -> int:
    bench = Bench(*(Path(argument).resolve() for argument in sys.argv[1:4]))
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in sys.argv[4:] or ["small_surfaces", "organelles", "fine_mesh", "growth", "tissue", "adapting"]:
            getattr(bench, part)()
    for what in bench.short:
        print("falls short:", what)
    return 1 if bench.short else 0


if __name__ == "__main__":
    sys.exit(main())
