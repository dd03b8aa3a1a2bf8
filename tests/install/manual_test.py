"""The manual is true: its commands work, its links lead somewhere, and its reference is current."""
import os
import re
import shlex
import unittest

from program import BUILD, SOURCE, ProgramTest

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]

# The window runs until it is closed, so this waits for it to appear.
OPENS_A_WINDOW = """
    "$0" & window=$!
    trap 'kill $window' EXIT
    until LC_ALL=C.UTF-8 xwininfo -root -tree | grep -q 'Sample.*tomomesh'; do
        kill -0 $window && ((SECONDS < 300)) || exit 1
        sleep 0.2
    done"""


def commands_in(page):
    blocks = re.findall(r"(?ms)^```sh\n(.*?)^```", (SOURCE / page).read_text())
    return [re.sub(r" +# .*", "", line) for line in "".join(blocks).replace("\\\n", "").splitlines()]


def as_run(command):
    """Three commands cannot run in a test just as they stand."""
    if command == "scripts/run":
        return f"xvfb-run -a bash -c {shlex.quote(OPENS_A_WINDOW)} {shlex.quote(str(SOURCE / command))}"
    if command == "scripts/test":
        command += " --show-only"
    command = command.replace("sudo apt install", "apt-get --simulate install")
    return re.sub(r"(^| )(\./)?(scripts|resources|build-package)/",
                  lambda match: f"{match[1]}{shlex.quote(str(SOURCE))}/{match[3]}/", command)


class Manual(ProgramTest):
    def run_commands(self, page):
        commands = commands_in(page)
        self.assertTrue(commands)
        environment = {**os.environ, "PATH": f"{BUILD}/bin:{os.environ['PATH']}", "QT_QPA_PLATFORM": "xcb",
                       "XDG_DATA_HOME": str(self.folder), "XDG_CONFIG_HOME": str(self.folder)}
        for command in commands:
            self.call("bash", "-c", as_run(command), env=environment)

    @unittest.skipUnless(BUILD == SOURCE / "build" and (BUILD / "bin/tomomesh-gui").exists(),
                         "the README's commands are for the default build")
    def test_the_readme_and_its_packages(self):
        self.run_commands("README.md")
        self.assertEqual(len(self.region_volumes("cell.vtu")), 1 + 4)
        packages = {path.name.split("_")[0]: path for path in (SOURCE / "build-package/packages").glob("*.deb")}
        depends = {name: self.call("dpkg-deb", "--field", path, "Depends") for name, path in packages.items()}
        self.assertIn("libtet", depends["tomomesh-cli"])
        self.assertNotRegex(depends["tomomesh-cli"], "qt|vtk|libgl")
        self.assertRegex(depends["tomomesh"], "tomomesh-cli.*libqt6widgets")
        files = self.call("dpkg-deb", "--contents", packages["tomomesh"])
        for name in ("usr/bin/tomomesh-gui", "applications/tomomesh.desktop", "apps/tomomesh.svg", "packages/tomomesh.xml"):
            self.assertIn(name, files)

    def test_the_tutorial(self):
        self.run_commands("docs/tutorial.md")
        self.assertEqual((self.folder / "again.vtu").read_bytes(), (self.folder / "cell.vtu").read_bytes())

    def test_the_other_pages(self):
        for page in ("meshing", "modelling", "gamer", "reports", "batch", "solvers", "measuring", "rules",
                     "troubleshooting", "reference"):
            with self.subTest(page):
                self.run_commands(f"docs/{page}.md")

    def test_the_reference_is_current(self):
        self.assertEqual((SOURCE / "docs/reference.md").read_text(), (BUILD / "manual/reference.md").read_text(),
                         "run: cmake --build build --target reference")

    def test_every_command_has_an_example(self):
        listed = set(re.findall(r"(?m)^`tomomesh (\S+)", (SOURCE / "docs/reference.md").read_text()))
        self.assertIn("mesh", listed)
        self.assertEqual(listed, {line.split()[1] for line in commands_in("docs/reference.md") if line.split()[2:]})

    def test_links_lead_somewhere_and_the_readme_lists_every_page(self):
        for page in [*PAGES, SOURCE / "CHANGELOG.md", SOURCE / "CONTRIBUTING.md"]:
            for target in re.findall(r"\]\(([^)#]+)[^)]*\)", re.sub(r"(?ms)^```.*?^```", "", page.read_text())):
                self.assertTrue((page.parent / target).exists(), f"{page}: {target}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_the_changelog_and_the_citation_have_this_version(self):
        version = self.tomomesh("--version").split()[1]
        self.assertEqual(re.findall(r"(?m)^## (.*)", (SOURCE / "CHANGELOG.md").read_text())[0], version)
        self.assertIn(f"\nversion: {version}\n", (SOURCE / "CITATION.cff").read_text())

    def test_the_architecture_names_every_folder_of_code(self):
        text = (SOURCE / "docs/architecture.md").read_text()
        for pattern in "*", "core/*", "api/*":
            for path in SOURCE.glob(f"{pattern}/CMakeLists.txt"):
                self.assertIn(f"| `{path.parent.relative_to(SOURCE)}` |", text)


if __name__ == "__main__":
    unittest.main()
