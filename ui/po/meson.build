catalogue_folder = 'locale/zh_TW/LC_MESSAGES'
catalogue = custom_target(
  input: 'zh_TW.po',
  output: 'lotbench.mo',
  command: [find_program('msgfmt'), '--check-format', '--output-file=@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: get_option('datadir') / catalogue_folder,
)
shared_in_build += {catalogue_folder / 'lotbench.mo': catalogue.full_path()}
