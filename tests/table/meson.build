workbooks = declare_dependency(
  include_directories: '..',
  dependencies: table,
  link_with: static_library('workbooks', 'workbook.c', include_directories: '..', dependencies: table),
)

foreach name : ['grids', 'census']
  program = executable('table-' + name, name + '.c', dependencies: workbooks)
  test('table/' + name, program, env: environment, protocol: 'tap', timeout: 400)
endforeach

program = executable('table-dialog', 'dialog.c', dependencies: driver)
test('table/dialog', xvfb, args: [program], env: window_environment, protocol: 'tap', timeout: 400, suite: 'window',
     depends: schemas)
