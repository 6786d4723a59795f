import re

import pytest
from conftest import ROOT


@pytest.mark.parametrize("page", ["python.md", "environments.md"])
def test_the_code_of_a_page_runs(page, work, monkeypatch):
    monkeypatch.chdir(work)
    text = (ROOT / "docs" / "reference" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert len(blocks) >= 2
    exec("\n".join(blocks), {})
