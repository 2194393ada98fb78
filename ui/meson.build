subdir('session')

ui_resources = gnome.compile_resources('lb-ui-resources', 'lb-ui.gresource.xml', c_name: 'lb_ui')

ui_sources = files(
  'fixture/lb-fixture-page.c',
  'inspect/lb-conditions-panel.c',
  'inspect/lb-defect-panel.c',
  'inspect/lb-finding-form.c',
  'inspect/lb-inspect-dialogs.c',
  'inspect/lb-inspect-page.c',
  'inspect/lb-inspect-view.c',
  'inspect/lb-inspect-words.c',
  'inspect/lb-limits-view.c',
  'inspect/lb-photo-import.c',
  'inspect/lb-sample-view.c',
  'inspect/lb-tray-view.c',
  'lots/lb-lot-page.c',
  'lots/lb-lots-page.c',
  'lots/lb-new-lot-dialog.c',
  'lots/lb-receipt-dialogs.c',
  'models/lb-first-article-dialog.c',
  'models/lb-model-dialogs.c',
  'models/lb-models-page.c',
  'models/lb-trial.c',
  'models/lb-try-dialog.c',
  'quality/lb-plan-view.c',
  'quality/lb-quality-page.c',
  'quality/lb-switching-view.c',
  'shell/lb-settings-dialog.c',
  'shell/lb-start-window.c',
  'shell/lb-sync-button.c',
  'shell/lb-toolkit.c',
  'shell/lb-window.c',
  'widgets/lb-choice.c',
  'widgets/lb-dialog.c',
  'widgets/lb-export-bar.c',
  'widgets/lb-file-chooser.c',
  'widgets/lb-glass-view.c',
  'widgets/lb-ini-form.c',
  'widgets/lb-ini-titles.c',
  'widgets/lb-keyboard.c',
  'widgets/lb-lead-dialogs.c',
  'widgets/lb-list-row.c',
  'widgets/lb-number-pad.c',
  'widgets/lb-popovers.c',
  'widgets/lb-template.c',
  'widgets/lb-widgets.c',
)

ui_deps = [
  session_dep,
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
