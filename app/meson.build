cli = executable(
  'lotbench-cli',
  files(
    'cli/lb-cli-fixture.c',
    'cli/lb-cli-data.c',
    'cli/lb-cli-demo.c',
    'cli/lb-cli-doctor.c',
    'cli/lb-cli-lead.c',
    'cli/lb-cli-lot-view.c',
    'cli/lb-cli-lot.c',
    'cli/lb-cli-plan.c',
    'cli/lb-cli-profile.c',
    'cli/lb-cli-report.c',
    'cli/lb-cli.c',
    'cli/main.c',
  ),
  c_args: strict,
  dependencies: [session_dep, found['json-glib-1.0']],
  install: true,
)

window = executable('lotbench', 'lotbench.c', c_args: strict, dependencies: ui_dep, install: true)
