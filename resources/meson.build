# Two bundles, so that the command line carries nothing of the window.
bundles = {'engine': [], 'window': []}
foreach file : run_command(list_files, meson.current_source_dir(), '*', check: true).stdout().split()
  if file.contains('/')
    name = file.split('/')[0] in ['css', 'icons'] ? 'window' : 'engine'
    bundles += {name: bundles[name] + ['<file>@0@</file>'.format(file)]}
  endif
endforeach
foreach file : run_command(list_files, meson.project_source_root() / 'ui', '*.ui', check: true).stdout().split()
  bundles += {'window': bundles['window'] + ['<file preprocess="xml-stripblanks">ui/@0@</file>'.format(file)]}
endforeach

resources = {}
foreach name, entries : bundles
  manifest = configure_file(
    input: 'bundle.gresource.xml.in',
    output: name + '.gresource.xml',
    configuration: {'FILES': '\n'.join(entries)},
  )
  resources += {
    name: gnome.compile_resources(name + '-resources', manifest, c_name: 'tw_' + name, source_dir: ['.', '..']),
  }
endforeach
