engine_uses = [model, mpfr, sleef]

# One source, compiled for each instruction set: its name, the doubles in a vector, and the compiler's flags.
instruction_sets = [['scalar', 1, []]]
if host_machine.cpu_family() in ['x86_64', 'aarch64']
  instruction_sets += [['baseline', 2, []]]
endif
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += [['avx2', 4, ['-mavx2', '-mfma']], ['avx512', 8, ['-mavx512f']]]
endif
kernels = []
foreach set : instruction_sets
  kernels += static_library('kernel-' + set[0], 'kernel.c',
    c_args: [strict, '-DVT_KERNEL=' + set[0], '-DVT_WIDTH=@0@'.format(set[1]), set[2]],
    dependencies: engine_uses,
  )
endforeach

engine = declare_dependency(dependencies: engine_uses, link_with: static_library('engine',
  'block.c',
  'digits.c',
  'dispatch.c',
  'ending.c',
  'ensemble.c',
  'epilogue.c',
  'history.c',
  'lattice-step.c',
  'lattice.c',
  'machine.c',
  'orbit.c',
  'precise.c',
  'program.c',
  'series.c',
  'stepper.c',
  'system.c',
  'whole.c',
  c_args: strict,
  dependencies: engine_uses,
  link_with: kernels,
))
