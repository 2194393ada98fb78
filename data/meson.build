datadir = get_option('datadir')
completions = datadir / 'bash-completion/completions'

install_data(application_id + '.desktop', install_dir: datadir / 'applications')
install_data(application_id + '.metainfo.xml', install_dir: datadir / 'metainfo')
install_data(application_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('60-lotbench.rules', install_dir: 'lib/udev/rules.d')
install_data('lotbench-cli.bash', rename: 'lotbench-cli', install_dir: completions)
install_symlink('lotbench', pointing_to: 'lotbench-cli', install_dir: completions)

# The pages are made by running the programs, which a cross build cannot do.
man_pages = []
foreach program : meson.is_cross_build() ? [] : [cli, window]
  man_pages += custom_target(
    input: ['make-man-page.py', program.name() + '.1.in'],
    output: program.name() + '.1',
    command: [find_program('python3'), '@INPUT0@', program, '@INPUT1@', '@OUTPUT@'],
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endforeach
