"""membranes.py TOMOMESH SHARED: closing a whole tomogram, beside SciPy's distance transform of it,
and ten times as many vesicles beside a tenth of them."""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mrcfile
import numpy as np
from scipy.ndimage import distance_transform_edt

MOST_BYTES = 2e9
MOST_GROWTH = 12


def vesicle_seconds(exe: Path, rows: int) -> float:
    """For 300 vesicles to a row, each as two arcs. Five kinds alternate."""
    z, y, x = np.mgrid[:28, :28, :28] - 13.4
    kinds = [(abs(np.sqrt(x**2 + y**2 + z**2) - radius) < 1.2) & (abs(z) < 1.4 * abs(x)) & (abs(x) > 1.5)
             for radius in (9, 9.5, 10, 10.5, 11)]
    with tempfile.TemporaryDirectory() as scratch:
        mrcfile.new(Path(scratch) / "v.mrc", np.tile(np.vstack(kinds), (1, 6 * rows, 10)).astype(np.int8)).close()
        start = time.monotonic()
        subprocess.run([exe, "extract", "v.mrc", "--membranes", "all", "-o", "v.vtp", "-q"], cwd=scratch, check=True)
        return time.monotonic() - start


def main() -> int:
    exe, shared = (Path(argument).resolve() for argument in sys.argv[1:3])
    image = shared / "data/membranes/whole_tomogram.mrc.gz"
    with tempfile.TemporaryDirectory() as scratch:
        start = time.monotonic()
        child = subprocess.Popen([exe, "extract", image, "--membranes", "all", "--box", "lamella",
                                  "-o", "walls.vtp", "-q"], cwd=scratch)
        _, status, usage = os.wait4(child.pid, 0)
        ours = time.monotonic() - start
    with mrcfile.open(image) as file:
        background = file.data == 0
    start = time.monotonic()
    distance_transform_edt(background)
    theirs = time.monotonic() - start
    peak = 1024 * usage.ru_maxrss
    print(f"closing / distance_transform_edt: {ours:.1f} s / {theirs:.1f} s = {ours / theirs:.2f}x "
          f"(at most 1x), in {peak / 1e9:.2f} GB (at most {MOST_BYTES / 1e9:g})")
    few, many = vesicle_seconds(exe, 1), vesicle_seconds(exe, 10)
    print(f"3,000 vesicles / 300: {many:.1f} s / {few:.1f} s = {many / few:.1f}x (at most {MOST_GROWTH}x)")
    return 0 if status == 0 and ours <= theirs and peak < MOST_BYTES and many <= MOST_GROWTH * few else 1


if __name__ == "__main__":
    sys.exit(main())
