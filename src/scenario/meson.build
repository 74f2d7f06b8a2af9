scenario_uses = [analysis, json]
scenario = declare_dependency(dependencies: scenario_uses, link_with: static_library('scenario',
  'document-pack.c',
  'document-read.c',
  'document-write.c',
  'matrix-file.c',
  'open.c',
  'rebase.c',
  'scenario.c',
  'shares.c',
  c_args: strict,
  dependencies: scenario_uses,
))
