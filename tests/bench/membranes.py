"""membranes.py TOMOMESH SHARED: closing a whole tomogram, beside SciPy's distance transform of it."""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mrcfile
from scipy.ndimage import distance_transform_edt

MOST_BYTES = 2e9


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
    return 0 if status == 0 and ours <= theirs and peak < MOST_BYTES else 1


if __name__ == "__main__":
    sys.exit(main())
