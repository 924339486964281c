"""From planners' tables to a project.

`sources` turns files into sheets of raw cells. `reading.interpret` then decides what each sheet is, reads
it, and fills the gaps. Whatever can be read in two ways raises an `Ambiguity`, which `Settings` settle.
"""
