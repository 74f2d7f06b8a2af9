test('install/files', python, args: [files('files.py'), meson.project_build_root()], env: environment,
     protocol: 'tap', timeout: 120, depends: [voltine, translations, descriptions, manual])
