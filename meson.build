project(
  'tracewise',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=release'],
)

app_id = 'org.tracewise.Tracewise'
cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')
list_files = find_program('build-aux/list-files')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DGETTEXT_PACKAGE="tracewise"',
  '-DG_LOG_DOMAIN="Tracewise"',
  '-DTW_APP_ID="@0@"'.format(app_id),
  '-DTW_VERSION="@0@"'.format(meson.project_version()),
  # Debian 12 is the oldest system supported; newer runtimes must not warn about its API.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-Wshadow',
  '-Wvla',
  '-Wformat=2',
  '-Wmissing-prototypes',
  # GLib callbacks have fixed signatures, and tables of options leave their tails zero.
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
  language: 'c',
)

if get_option('fuzz')
  add_project_arguments('-fsanitize-coverage=inline-8bit-counters,pc-table', language: 'c')
endif

math = cc.find_library('m')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_glib = dependency('json-glib-1.0', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
fftw = dependency('fftw3')
# OpenBLAS comes first, so that GSL's calls reach it and not the reference CBLAS.
gsl = [dependency('openblas', include_type: 'system'), cc.find_library('gsl', has_headers: 'gsl/gsl_rng.h')]
sqlite = dependency('sqlite3')
uchardet = dependency('uchardet', include_type: 'system')
libcsv = cc.find_library('csv', has_headers: 'csv.h')
libedf = cc.find_library('edf', has_headers: 'edflib.h')
libsvm = cc.find_library('svm', has_headers: 'libsvm/svm.h')

subdir('tests/threads')
subdir('resources')
subdir('po')
subdir('data')
subdir('src')

cli = executable('tracewise-cli', cli_sources, catalogues, dependencies: render_dep, install: true)
custom_target(
  output: 'tracewise-cli.1',
  command: [find_program('build-aux/make-manual'), cli],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
if get_option('window')
  window = executable('tracewise', 'src/app/main.c', dependencies: app_dep, install: true)
endif
if get_option('tests')
  subdir('tests')
endif
