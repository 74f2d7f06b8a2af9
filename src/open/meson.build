open_uses = [lesson]
open = declare_dependency(dependencies: open_uses, link_with: static_library('open',
  'matrix-file.c',
  'open.c',
  'source.c',
  c_args: strict,
  dependencies: open_uses,
))
