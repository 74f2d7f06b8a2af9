# Debian's own interpreter is the one that sees Debian's Matplotlib, NumPy and Numba.
python = find_program('/usr/bin/python3', required: false, disabler: true)
quiet = {'GTK_A11Y': 'none', 'LC_ALL': 'C.UTF-8', 'PYTHONDONTWRITEBYTECODE': '1', 'MALLOC_PERTURB_': '0'}

drag = executable('drag', 'drag.c', dependencies: driver)
benchmark('drag', xvfb, args: [screen, python.full_path(), files('drag.py'), drag, voltine], env: quiet, timeout: 600,
          depends: schemas)
