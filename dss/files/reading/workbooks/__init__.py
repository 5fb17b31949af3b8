"""python-calamine reads the values of a workbook, and a survey of each format finds what those hide."""
