tests += {'file': 'ui/test_inspect_page.py', 'timeout': 600}
# Plain only to keep CI short.
foreach name : ['keys', 'lots_page', 'models_page', 'presses', 'window']
  tests += {'file': f'ui/test_@name@.py', 'plain': true, 'timeout': 600}
endforeach
tests += {'file': 'ui/test-session.c', 'dependencies': ui_dep}

window_probe = executable('window-probe', 'window-probe.c', c_args: strict, dependencies: ui_dep)
benchmarks += {'file': 'ui/bench_window.py', 'depends': [window_probe, generate_ledger]}
