base_uses = [common]
base = declare_dependency(dependencies: base_uses, link_with: static_library('base',
  'file.c',
  'number.c',
  'platform.c',
  'pool.c',
  'worker.c',
  c_args: strict,
  dependencies: base_uses,
))
