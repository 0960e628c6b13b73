"""The package's folders stand at the top of the checkout, and src/finetsp links to them.

Where Git has no symlinks, as by default on Windows, each link is a file that holds its target's path.
"""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

LINKS = ("Snakefile", "algorithms", "config", "experiments", "generators", "profiles", "rules")


class FollowLinks(build_py):
    def run(self) -> None:
        super().run()
        for name in LINKS:
            target = Path(self.build_lib, "finetsp", name)
            if not self.editable_mode and not Path("src/finetsp", name).is_symlink() and Path(name).exists():
                if Path(name).is_dir():
                    shutil.copytree(name, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)
                else:
                    shutil.copyfile(name, target)


setup(cmdclass={"build_py": FollowLinks})
