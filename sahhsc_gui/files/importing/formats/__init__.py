"""One reader for each format of file. Each gives sheets of raw cells, and leaves their meaning open."""

SUFFIXES = (
    ".csv",
    ".tsv",
    ".tab",
    ".txt",
    ".dat",
    ".tntp",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".xls",
    ".ods",
    ".geojson",
)
