"""pipeline.py TOMOMESH SHARED: the whole job beside TetGen alone, and how it grows."""
import json
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path


def seconds_of(command: list[str | Path], folder: Path) -> float | None:
    """The best of three runs, or None if the command fails."""
    times = []
    for _ in range(3):
        start = time.monotonic()
        if subprocess.run(command, cwd=folder, capture_output=True, check=False).returncode:
            return None
        times.append(time.monotonic() - start)
    return min(times)


def beside_tetgen(exe: Path, shared: Path, folder: Path) -> None:
    ours = theirs = 0.0
    for name, case in tomllib.loads((shared / "cases.toml").read_text())["first"].items():
        surface = shared / "data" / case["inputs"][0]
        subprocess.run([exe, "convert", surface, "-o", "raw.off", "-q"], cwd=folder, check=True)
        peer = seconds_of(["tetgen", "-pq1.4/10Y", "raw.off"], folder)
        if peer is None or int((folder / "raw.1.ele").read_text().split()[0]) == 0:
            print(f"  {name:20} TetGen cannot mesh it")
            continue
        own = seconds_of([exe, "mesh", surface, "-o", "out.vtu"], folder)
        assert own is not None, name
        print(f"  {name:20} {own:5.2f} s {peer:5.2f} s")
        ours, theirs = ours + own, theirs + peer
    print(f"mesh / tetgen -pq1.4/10Y: {ours:.2f} s / {theirs:.2f} s = {ours / theirs:.2f}x (at most 1x)")


def resident_bytes(pid: int) -> int:
    """Of a process and its workers, counting the pages that they share once."""
    try:
        rows = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        own = sum(1024 * int(row.split()[1]) for row in rows if row.startswith("Pss:"))
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return own + sum(resident_bytes(int(child)) for child in children)


def mesh_finely(exe: Path, max_volume: float, folder: Path) -> tuple[int, float, int]:
    """The tetrahedra, the seconds and the peak memory of a mesh of the sample."""
    command = [exe, "mesh", "cell.obj", "-o", "out.vtu", "-q", "--report", "out.json",
               "--max-volume", str(max_volume)]
    peak = 0
    with subprocess.Popen(command, cwd=folder) as process:
        while process.poll() is None:
            peak = max(peak, resident_bytes(process.pid))
            time.sleep(0.1)
    assert process.returncode == 0
    report = json.loads((folder / "out.json").read_text())
    return report["volume_mesh"]["tetrahedra"], report["seconds"], peak


def growth(exe: Path, folder: Path) -> None:
    subprocess.run([exe, "sample", "-o", "cell.obj", "-q"], cwd=folder, check=True)
    trial = 1000.0
    max_volume = trial * mesh_finely(exe, trial, folder)[0] / 500_000
    small, large = (mesh_finely(exe, max_volume / factor, folder) for factor in (1, 10.3))
    for tets, seconds, peak in (small, large):
        print(f"  {tets:9} tetrahedra in {seconds:5.1f} s, {peak / tets:.0f} bytes each")
    print(f"large / small: {large[1] / small[1]:.1f}x the time for {large[0] / small[0]:.1f}x the "
          "tetrahedra (at most 13x for 10x, and 600 bytes each)")


def main() -> None:
    exe, shared = (Path(argument).resolve() for argument in sys.argv[1:3])
    with tempfile.TemporaryDirectory() as scratch:
        beside_tetgen(exe, shared, Path(scratch))
        growth(exe, Path(scratch))


if __name__ == "__main__":
    main()
