test('install/files', python, args: [files('files.py'), meson.project_build_root()], env: environment,
     protocol: 'tap', timeout: 120, depends: [voltine, translations, descriptions, manual])

test('install/start', xvfb, args: [python.full_path(), files('start.py'), voltine], env: window_environment,
     protocol: 'tap', timeout: 400, suite: ['window', 'once'], depends: [schemas, translations])
test('install/scripts', python, args: files('scripts.py'), env: environment, protocol: 'tap', suite: 'once')
