import json
import re
import subprocess

import pytest
from conftest import ROOT, run_selvage

import selvage
from selvage._process import _NODE


@pytest.mark.parametrize("page", ["python.md", "environments.md"])
def test_the_code_of_a_page_runs(page, work, monkeypatch):
    monkeypatch.chdir(work)
    text = (ROOT / "docs" / "reference" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert len(blocks) >= 2
    exec("\n".join(blocks), {})


def test_the_tutorial_takes_the_hem_to_its_target(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "tutorials" / "control-loop.md").read_text(encoding="utf-8")
    names = {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "python":
            exec(code, names)
            continue
        for line in code.splitlines():
            run_selvage(tmp_path, *line.removeprefix("selvage ").split())
    assert names["miss"] < 0.01
    assert names["report"].is_known


def test_the_snippet_of_the_export_step_runs(work, monkeypatch, capsys):
    monkeypatch.chdir(work)
    module = json.dumps((ROOT / "core" / "export" / "snippets.ts").as_uri())
    source = f"console.log((await import({module})).pythonSnippet('model'))"
    exec(subprocess.check_output([_NODE, "--input-type=module", "-e", source], text=True), {})
    cloth = selvage.LearnedCloth.load("model.safetensors")
    poses = cloth.rest_poses()
    for _ in range(60):
        poses[0, 2] += 0.001
        cloth.step(poses)
    assert json.loads(capsys.readouterr().out) == cloth.positions[-1].tolist()
