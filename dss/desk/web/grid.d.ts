// The server answers for grid.js with AG Grid Community, from a Python package. See dss/desk/static.py.
export * from "ag-grid-community";
