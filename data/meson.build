schemas = files(run_command(list_files, meson.current_source_dir(), '*.gschema.xml', check: true).stdout().split())
compiled_schemas = gnome.compile_schemas(build_by_default: true, depend_files: schemas)
install_data(schemas, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
