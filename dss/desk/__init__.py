"""`dss serve`: the planning desk in a browser. It calls only what `dss` exports."""
