# The operator's state machine. It links no GTK, so that the command line and tests can drive it.
session_dep = declare_dependency(
  link_with: static_library(
    'lb-session',
    files(
      'lb-phase.c',
      'lb-recording.c',
      'lb-session-module.c',
      'lb-session.c',
      'lb-setup.c',
      'lb-station.c',
      'lb-syncer.c',
      'lb-wait.c',
      'lb-workers.c',
    ),
    c_args: strict,
    include_directories: '..',
    dependencies: reports_dep,
  ),
  include_directories: '..',
  dependencies: reports_dep,
)
