# One static library a folder: [name, the folders it may include, outside libraries].
layers = [
  ['runtime', [], [gio, math, gsl, thread_order]],
  ['formats', ['runtime'], [json_glib, uchardet, libcsv]],
  ['recording', ['formats'], [libedf]],
  ['dsp', ['formats'], [fftw]],
  ['stats', ['formats'], [libsvm]],
  ['montage', ['recording', 'dsp'], []],
  ['analysis', ['montage', 'stats'], []],
  ['simulate', ['analysis'], []],
  ['study', ['simulate'], [sqlite]],
  ['render', ['study'], [pangocairo]],
]
if get_option('window')
  adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
  layers += [['app', ['render'], [adwaita, dependency('gtk4', version: '>= 4.8', include_type: 'system')]]]
endif

generated = {'runtime': resources['engine'], 'app': resources['window']}
root = include_directories('.')
foreach layer : layers
  sources = []
  foreach file : run_command(list_files, meson.current_source_dir() / layer[0], '*.c', check: true).stdout().split()
    if file != 'main.c'
      sources += layer[0] / file
    endif
  endforeach
  needs = layer[2]
  foreach below : layer[1]
    needs += get_variable(below + '_dep')
  endforeach
  archive = sources.length() == 0 ? [] : static_library('tw-' + layer[0], sources, generated.get(layer[0], []), dependencies: needs)
  set_variable(layer[0] + '_dep', declare_dependency(link_with: archive, dependencies: needs, include_directories: root))
endforeach

subdir('cli')
