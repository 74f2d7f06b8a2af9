foreach name : ['model', 'ode', 'document']
  program = executable('fuzz-' + name, name + '.c', 'target.c', get_option('fuzz') ? [] : 'replay.c', dependencies: support,
                       link_args: get_option('fuzz') ? ['-fsanitize=fuzzer'] : [])
  if not get_option('fuzz')
    test('fuzz/' + name, program, env: environment, protocol: 'tap', timeout: 400)
  endif
endforeach

program = executable('fuzz-table', 'table.c', get_option('fuzz') ? [] : 'table-replay.c',
                     dependencies: workbooks,
                     link_args: get_option('fuzz') ? ['-fsanitize=fuzzer'] : [])
if not get_option('fuzz')
  test('fuzz/table', program, env: environment, protocol: 'tap', timeout: 400)
endif

program = executable('fuzz-lesson', 'lesson.c', get_option('fuzz') ? [] : 'lesson-replay.c', dependencies: support,
                     link_args: get_option('fuzz') ? ['-fsanitize=fuzzer'] : [])
if not get_option('fuzz')
  test('fuzz/lesson', program, env: environment, protocol: 'tap', timeout: 400)
endif
