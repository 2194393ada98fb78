ui_resources = gnome.compile_resources('lb-ui-resources', 'lb-ui.gresource.xml', c_name: 'lb_ui')

ui_sources = files(
  'lb-choice.c',
  'lb-conditions-panel.c',
  'lb-defect-panel.c',
  'lb-dialog.c',
  'lb-export-bar.c',
  'lb-finding-form.c',
  'lb-fixture-page.c',
  'lb-glass-view.c',
  'lb-inspect-dialogs.c',
  'lb-inspect-page.c',
  'lb-inspect-view.c',
  'lb-inspect-words.c',
  'lb-key-form.c',
  'lb-key-labels.c',
  'lb-keypad.c',
  'lb-keys.c',
  'lb-lead-dialogs.c',
  'lb-lot-dialogs.c',
  'lb-lot-page.c',
  'lb-lots-page.c',
  'lb-model-dialogs.c',
  'lb-models-page.c',
  'lb-plan-view.c',
  'lb-quality-page.c',
  'lb-sample-view.c',
  'lb-session-bench.c',
  'lb-session.c',
  'lb-settings-dialog.c',
  'lb-station.c',
  'lb-switching-view.c',
  'lb-sync-button.c',
  'lb-tray-view.c',
  'lb-trial-first-article.c',
  'lb-trial.c',
  'lb-widgets.c',
  'lb-window.c',
)

ui_deps = [
  reports_dep,
  found['libadwaita-1'],
  declare_dependency(
    sources: ui_resources[1],
    link_with: static_library('lb-ui-resources', ui_resources, dependencies: found['gio-2.0']),
  ),
]
ui_dep = declare_dependency(
  link_with: static_library('lb-ui', ui_sources, c_args: strict, dependencies: ui_deps),
  include_directories: '.',
  dependencies: ui_deps,
)
