cli_uses = [views]
cli = declare_dependency(dependencies: cli_uses, link_with: static_library('cli',
  'analyze.c',
  'arguments.c',
  'axis.c',
  'command.c',
  'models.c',
  'output.c',
  'plot.c',
  'run.c',
  'scan.c',
  c_args: strict,
  dependencies: cli_uses,
))
