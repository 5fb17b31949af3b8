"""Arguments and printing only. Nothing heavy is imported until a command runs, so `dss --help` is quick."""
