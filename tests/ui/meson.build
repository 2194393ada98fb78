tests += {'file': 'ui/inspect/test_inspect_page.py', 'timeout': 600}
# Plain only to keep CI short.
foreach name : [
  'inspect/test_presses',
  'inspect/test_released_lot',
  'lots/test_lots_page',
  'lots/test_status_shown',
  'models/test_models_page',
  'shell/test_start',
  'shell/test_window',
  'widgets/test_keyboard',
  'widgets/test_popovers',
  'widgets/test_queries',
]
  tests += {'file': f'ui/@name@.py', 'plain': true, 'timeout': 600}
endforeach
tests += {'file': 'ui/shell/test_toolkit.py'}
tests += {'file': 'ui/shell/test-toolkit.c', 'dependencies': ui_dep, 'plain': true}
tests += {'file': 'ui/shell/test_saving.py', 'timeout': 600}
tests += {'file': 'ui/session/test-session.c', 'dependencies': session_dep}
tests += {'file': 'ui/session/test-syncer.c', 'dependencies': session_dep}
tests += {'file': 'ui/widgets/test-template.c', 'dependencies': ui_dep}

window_probe = executable('window-probe', 'window-probe.c', c_args: strict, dependencies: ui_dep)
benchmarks += {'file': 'ui/benchmark_window.py', 'depends': [window_probe, generate_ledger]}
