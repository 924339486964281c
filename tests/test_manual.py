"""Runs the manual's `sh` and `python` blocks, page by page, and follows its links."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = {str(page.relative_to(ROOT)): page for page in (*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md")))}


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[name].read_text(encoding="utf-8"), re.S | re.M)


@pytest.mark.skipif(not shutil.which("sh"), reason="the commands are written for a POSIX shell")
@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "(?:sh|python)")])
def test_the_commands_and_snippets_run(name, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for program, language in ((["sh", "-e"], "sh"), ([sys.executable], "python")):
        command = [*program, "-c", "\n".join(blocks(name, language))]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_to_a_file(name):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", PAGES[name].read_text(encoding="utf-8"))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []
