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


def script(name):
    """A page's blocks in their order, as one Python program."""
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", PAGES[name].read_text(encoding="utf-8"), re.S | re.M)
    shell = "__import__('subprocess').check_call(['sh', '-e', '-c', {!r}])"
    return "\n".join(shell.format(text) if language == "sh" else text for language, text in blocks)


@pytest.mark.skipif(not shutil.which("sh"), reason="the commands are written for a POSIX shell")
@pytest.mark.parametrize("name", [name for name in PAGES if script(name)])
def test_the_commands_and_snippets_run(name, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = [sys.executable, "-c", script(name)]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_to_a_file(name):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", PAGES[name].read_text(encoding="utf-8"))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []
