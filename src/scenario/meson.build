scenario_uses = [analysis]
scenario = declare_dependency(dependencies: scenario_uses, link_with: static_library('scenario',
  'open.c',
  'scenario.c',
  c_args: strict,
  dependencies: scenario_uses,
))
