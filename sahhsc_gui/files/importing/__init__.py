"""From planners' tables to a project, in three steps.

1. Find the tables. `sources` and `formats` turn files into sheets of raw cells, which `tables` cuts apart.
2. Propose a reading of each, from its headers and its values: `shapes`, with `ends` and `quantities` for a
   list, `frame` for a matrix and `node_columns` for nodes. `roles` settles them against each other.
3. Read them, fill the gaps and find the places: `assembly`, `gaps` and `locating`.

`interpreting` leads through the last two. Whatever can be read in two ways raises an `Ambiguity`, whose
answers are `Settings`; the import then starts again with them.
"""
