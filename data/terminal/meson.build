install_data('voltine.bash', rename: 'voltine', install_dir: datadir / 'bash-completion' / 'completions')

# The page is made from the program's own help, so a cross build has it only with an exe_wrapper.
manual = []
if meson.can_run_host_binaries()
  manual = custom_target(
    input: ['voltine.1.in', '..' / app_id + '.metainfo.xml.in'],
    output: 'voltine.1',
    command: [find_program('../../build-aux/manual.py'), '@INPUT@', get_option('prefix') / datadir / 'doc' / 'voltine',
              '@OUTPUT@', voltine],
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
