"""The geometry and colours of a map, without Qt. Start at `drawing.Drawing`."""
