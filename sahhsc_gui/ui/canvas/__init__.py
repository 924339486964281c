"""The map: `MapView` shows any network, and `MapEditor` edits a document's."""
