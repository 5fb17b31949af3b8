"""Workbooks: python-calamine reads the values, a survey of each format finds what it hides, and XlsxWriter writes."""
