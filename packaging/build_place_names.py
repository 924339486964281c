"""Builds resources/basemap_names.npz: where the base map names countries and large cities.

python packaging/build_place_names.py

Names and cities are from GeoNames (CC BY 4.0). The window reads this small file, and not GeoNames' lists.
"""

from collections import Counter

import numpy as np
import shapely

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.maps.basemap import land
from sahhsc_gui.maps.projection import Projection
from sahhsc_gui.places import country_name
from sahhsc_gui.places.searching import kilometres
from sahhsc_gui.places.towns import large_towns

LEAST_POPULATION = 100_000
DISTRICT_KM = 18
GLOBE = Projection(geographic=True)


def cities() -> dict[int, list[float]]:
    """Without those so near to a larger one that they are its districts or suburbs."""
    towns, kept = large_towns(), [0]
    for number in range(1, int((towns.populations >= LEAST_POPULATION).sum())):
        if kilometres(towns.positions[kept], towns.positions[number]).min() > DISTRICT_KM:
            kept.append(number)
    return {number: towns.positions[number].tolist() for number in kept}


def countries() -> dict[str, list[float]]:
    """The middle and radius of the largest circle in each. An outline belongs to the country of its towns."""
    towns = large_towns()
    points = GLOBE.forward(towns.positions)
    rings = [ring for left in range(-180, 180, 90) for ring in land((left, -90, left + 90, 170))]
    circles: dict[str, tuple[int, list[float]]] = {}
    for outline in (shapely.make_valid(shapely.Polygon(ring), method="structure") for ring in rings):
        inside = Counter(towns.countries[shapely.contains_xy(outline, *points.T)].tolist())
        for code, count in inside.most_common(1):
            # The part with the most towns, and not Alaska or an Arctic island, which Mercator inflates.
            if count > circles.get(code, (0,))[0]:
                circle = shapely.maximum_inscribed_circle(outline, 0.02)
                middle = GLOBE.inverse(shapely.get_coordinates(circle)[0])
                circles[code] = count, [*middle.tolist(), circle.length]
    return {code: row for code, (_, row) in sorted(circles.items(), key=lambda item: -item[1][1][2])}


def main() -> None:
    arrays = {}
    for kind, name_of, rows in (
        ("city", large_towns().names.__getitem__, cities()),
        ("country", country_name, countries()),
    ):
        arrays[f"{kind}_names"] = np.frombuffer("\n".join(map(name_of, rows)).encode(), np.uint8)
        arrays[f"{kind}_places"] = np.array(list(rows.values()), np.float32)
    np.savez_compressed(RESOURCES / "basemap_names.npz", **arrays)


if __name__ == "__main__":
    main()
