"""Takes the package's version from the engine, which must therefore have been built."""

import json
from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface


class EngineVersion(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        manifest = Path(self.root, "src", "selvage", "_bundle", "package.json")
        if not manifest.exists():
            raise RuntimeError(
                'The engine is not built. Run "npm run build" in the checkout first.'
            )
        metadata["version"] = json.loads(manifest.read_text(encoding="utf-8"))["version"]
