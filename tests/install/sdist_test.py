"""The source distribution holds all that a wheel is built from."""
import sys
import tarfile
import unittest

from program import SOURCE, ProgramTest


class SourceDistribution(ProgramTest):
    def test_cmake_finds_every_source_in_it(self):
        self.call(sys.executable, "setup.py", "--quiet", "sdist", "--dist-dir", self.folder, cwd=SOURCE)
        with tarfile.open(next(self.folder.glob("*.tar.gz"))) as archive:
            archive.extractall(self.folder / "unpacked")
        root = next((self.folder / "unpacked").iterdir())
        self.call("cmake", "--preset", "wheel", f"-DPython_EXECUTABLE={sys.executable}", cwd=root)
        self.call("cmake", "--build", "build-wheel", "--target", "tomomesh", "tomomesh_python", "--", "-n", cwd=root)
        for folder in "api", "cli", "core", "io", "python":
            for path in (SOURCE / folder).rglob("*.[ch]pp"):
                self.assertTrue((root / path.relative_to(SOURCE)).exists(), path)


if __name__ == "__main__":
    unittest.main()
