# A program in this folder looks for the profiles one level lower than the others do.
run_command('mkdir', '-p', meson.current_build_dir(), check: true)
run_command('ln', '-sfn', '../share', meson.project_build_root() / 'tests/share', check: true)
generate_ledger = executable(
  'generate-ledger',
  'generate-ledger.c',
  c_args: strict,
  dependencies: support_dep,
)
