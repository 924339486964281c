"""Builds resources/basemap.npz from Natural Earth's countries (public domain).

npm pack world-atlas && tar xf world-atlas-*.tgz && python packaging/build_basemap.py package
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

TARGET = Path(__file__).resolve().parents[1] / "resources" / "basemap.npz"


def outer_rings(path: Path) -> Iterator[np.ndarray]:
    """The outlines in a TopoJSON file. Holes are left out: each is another country's outline."""
    topology = json.loads(path.read_text(encoding="utf-8"))
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]:
            rings = [np.vstack([arcs[a] if a >= 0 else arcs[~a][::-1] for a in ring]) for ring in polygon]
            # Antarctica's first ring is a mere circle about the pole, and its coast the second.
            ring = max(rings, key=len) if rings[0][:, 1].max() < -85 else rings[0]
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            if abs(ring[-1, 0] - ring[0, 0]) > 180:
                ring = np.vstack([ring, (ring[-1, 0], -90), (ring[0, 0], -90), ring[0]])
            yield ring


def main(folder: Path) -> None:
    arrays = {}
    for detail, name in (("fine", "countries-50m.json"), ("coarse", "countries-110m.json")):
        # The largest come first, so that an enclave is drawn over the country around it.
        rings = sorted(outer_rings(folder / name), key=lambda ring: -np.ptp(ring, axis=0).prod())
        thousandths = np.round(np.vstack(rings) * 1000).astype(np.int32)
        arrays[f"{detail}_steps"] = np.diff(thousandths, axis=0, prepend=np.zeros((1, 2), np.int32))
        arrays[f"{detail}_starts"] = np.cumsum([0, *map(len, rings[:-1])])
    np.savez_compressed(TARGET, **arrays)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
