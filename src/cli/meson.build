# commands/ied-score.c defines tw_command_ied_score, and so on: the table of commands follows from the file names.
cli_files = run_command(list_files, meson.current_source_dir(), '*.c', check: true).stdout().split()
commands = []
foreach file : cli_files
  if file.startswith('commands/')
    commands += 'X(@0@)'.format(fs.stem(file).underscorify())
  endif
endforeach
cli_sources = files(cli_files) + configure_file(
  output: 'command-list.h',
  configuration: {'TW_COMMANDS(X)': ' '.join(commands)},
)
