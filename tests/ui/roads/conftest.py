from tests.roads.servers import faulty, osrm  # noqa: F401
