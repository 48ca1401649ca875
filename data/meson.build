datadir = get_option('datadir')
install_data('tracewise-cli.bash', rename: 'tracewise-cli', install_dir: datadir / 'bash-completion' / 'completions')
install_data('../README.md', '../COPYING', install_dir: datadir / 'doc' / 'tracewise')
install_subdir('../docs', install_dir: datadir / 'doc' / 'tracewise')
if not get_option('window')
  subdir_done()
endif

# The window reads its own compiled copy, so it runs wherever the prefix is moved or unpacked.
schemas = files(run_command(list_files, meson.current_source_dir(), '*.gschema.xml', check: true).stdout().split())
compiled_schemas = custom_target(
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@', meson.current_source_dir()],
  depend_files: schemas,
  install: true,
  install_dir: datadir / 'tracewise',
)
install_data(schemas, install_dir: datadir / 'glib-2.0' / 'schemas')

install_man('tracewise.1')
install_data(
  '../resources/icons/scalable/apps' / app_id + '.svg',
  install_dir: datadir / 'icons' / 'hicolor' / 'scalable' / 'apps',
)
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime' / 'packages')
foreach entry : [['desktop', 'desktop', 'applications'], ['metainfo.xml', 'xml', 'metainfo']]
  i18n.merge_file(
    input: '@0@.@1@.in'.format(app_id, entry[0]),
    output: '@0@.@1@'.format(app_id, entry[0]),
    type: entry[1],
    po_dir: '../po',
    install: true,
    install_dir: datadir / entry[2],
  )
endforeach
gnome.post_install(
  glib_compile_schemas: true,
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
