environment = {
  'G_TEST_SRCDIR': meson.project_source_root(),
  'G_TEST_BUILDDIR': meson.project_build_root(),
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

support = declare_dependency(
  include_directories: '.',
  dependencies: views,
  link_with: static_library('support', 'support/support.c', include_directories: '.', dependencies: views),
)
driver = declare_dependency(
  dependencies: [support, app, dependency('x11')],
  link_with: static_library('driver', 'support/driver.c', dependencies: [support, app, dependency('x11')]),
)
xvfb = find_program('xvfb-run', required: false, disabler: true)
screen = ['-a', '-s', '-screen 0 1920x1080x24 -nolisten tcp']

foreach name : [
  'layers',
  'model/language',
  'model/properties',
  'model/xpp',
  'engine/orbits',
  'engine/threads',
  'analysis/equilibria',
  'analysis/attractors',
  'analysis/structure',
  'analysis/scans',
  'analysis/fits',
  'scenario/scenario',
  'scenario/documents',
  'scenario/counts',
  'scenario/matrices',
  'figure/figure',
  'views/conformance',
  'views/presets',
  'cli/commands',
]
  program = executable(name.replace('/', '-'), name + '.c', dependencies: support)
  test(name, program, env: environment, protocol: 'tap', timeout: 400, depends: [voltine, translations])
endforeach

foreach name : [
  'app/window',
  'app/documents',
  'app/classes',
  'app/fit',
]
  program = executable(name.replace('/', '-'), name + '.c', dependencies: driver)
  # The pointer is driven in real time, so these do not share the processor.
  test(name, xvfb, args: [screen, program], env: environment, protocol: 'tap', timeout: 400, is_parallel: false,
       depends: [voltine, schemas])
endforeach

subdir('table')
subdir('fuzz')
subdir('bench')
