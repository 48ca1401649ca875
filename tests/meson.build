# tests/FOLDER/test-NAME.c is the test FOLDER-NAME; the folder's other C files are its fixtures.
# tests/bench/bench-NAME.c and bench_NAME.py are benchmarks, as is tests/gui/bench-NAME.c.
test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'TRACEWISE_BUILD': meson.project_build_root(),
  'TRACEWISE_SHARED': meson.project_source_root() / '..' / 'shared',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'PYTHONDONTWRITEBYTECODE': '1',
  'G_SLICE': get_option('b_sanitize') == 'none' ? '' : 'always-malloc',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks-elsewhere',
  'TSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'threads' / 'suppressions',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})
with_display = find_program('../build-aux/with-display')
here = include_directories('.')

folders = ['support', 'runtime', 'formats', 'recording', 'dsp', 'stats', 'montage', 'analysis', 'simulate', 'study', 'render', 'cli', 'bench']
if get_option('window')
  folders += 'gui'
endif

support_dep = declare_dependency(dependencies: render_dep, include_directories: here)
foreach folder : folders
  programs = []
  fixtures = []
  foreach file : run_command(list_files, meson.current_source_dir() / folder, '*.c', check: true).stdout().split()
    if fs.name(file).split('-')[0] in ['test', 'bench']
      programs += file
    else
      fixtures += folder / file
    endif
  endforeach

  needs = [support_dep]
  if folder == 'gui'
    needs += [app_dep, dependency('x11'), dependency('xtst')]
  endif
  archive = fixtures.length() == 0 ? [] : static_library(folder + '-fixtures', fixtures, dependencies: needs)
  if folder == 'support'
    support_dep = declare_dependency(link_with: archive, dependencies: needs)
  endif

  foreach file : programs
    name = folder + '-' + fs.stem(file).substring(file.startswith('bench-') ? 6 : 5)
    program = executable(name, folder / file, link_with: archive, dependencies: needs)
    if folder == 'bench'
      benchmark(name, program, env: test_env, depends: cli, timeout: 1800, verbose: true)
    elif file.startswith('bench-')
      benchmark(name, with_display, args: program, env: test_env, depends: [cli, window, compiled_schemas], timeout: 1800, verbose: true)
    elif folder == 'gui'
      test(name, with_display, args: program, env: test_env, depends: [cli, window, compiled_schemas], suite: folder, protocol: 'tap', timeout: 400)
    else
      test(name, program, env: test_env, depends: cli, suite: folder, protocol: 'tap', timeout: 400)
    endif
  endforeach
endforeach

foreach file : run_command(list_files, meson.current_source_dir() / 'bench', 'bench_*.py', check: true).stdout().split()
  benchmark(fs.stem(file).replace('_', '-'), find_program('bench' / file), env: test_env, timeout: 1800, verbose: true)
endforeach

if get_option('fuzz')
  fuzzer = executable('fuzz', 'fuzz/parsers.c', 'fuzz/studies.c', dependencies: render_dep, link_args: '-fsanitize=fuzzer')
  test('fuzz', find_program('fuzz/run'), args: '--short', env: test_env, depends: [cli, fuzzer], protocol: 'tap', timeout: 600, priority: 1)
else
  # Never built: it is here for the linter.
  static_library('fuzz', 'fuzz/parsers.c', 'fuzz/studies.c', dependencies: render_dep, build_by_default: false)
endif
