# A program in this folder looks for the profiles one level lower than the others do.
run_command('mkdir', '-p', meson.current_build_dir(), check: true)
run_command('ln', '-sfn', '../share', meson.project_build_root() / 'tests/share', check: true)
generate_ledger = executable(
  'generate-ledger',
  'generate-ledger.c',
  c_args: strict,
  dependencies: support_dep,
)

test_ledger_dep = declare_dependency(
  link_with: static_library(
    'lb-test-ledger',
    '../support/lb-test-ledger.c',
    c_args: strict,
    dependencies: support_dep,
  ),
)
foreach name : [
  'history/test-ledger-list',
  'history/test-ledger-replay',
  'ledger/test-ledger-record',
  'ledger/test-ledger-streak',
  'ledger/test-rulebook',
  'sqlite/test-ledger',
  'sqlite/test-turns',
  'sync/test-server',
]
  tests += {'file': f'db/@name@.c', 'dependencies': test_ledger_dep}
endforeach
tests += {
  'file': 'db/sqlite/test-durability.c',
  'sources': files('sqlite/faulty-disk.c', 'sqlite/workload.c'),
  'dependencies': test_ledger_dep,
}
# The plain ones start lotbench-cli some hundred times, which is too slow under the sanitizers.
foreach name, plain : {
  'sqlite/test_backups': false,
  'sqlite/test_missing_ledger': false,
  'ledger/test_clock': true,
  'ledger/test_leads': true,
  'ledger/test_seals': false,
  'sync/test_authority': true,
  'sync/test_status_agrees': true,
  'sync/test_sync': false,
  'sync/test_sync_faults': true,
}
  tests += {'file': f'db/@name@.py', 'depends': generate_ledger, 'plain': plain}
endforeach

benchmarks += {
  'file': 'db/sqlite/benchmark-kill.c',
  'sources': files('sqlite/workload.c'),
  'dependencies': test_ledger_dep,
}
benchmarks += {'file': 'db/sqlite/benchmark-stalls.c', 'dependencies': test_ledger_dep}
time_ledger = executable(
  'time-ledger',
  'time-ledger.c',
  c_args: strict,
  dependencies: [support_dep, test_ledger_dep],
)
benchmarks += {'file': 'db/benchmark_ledger.py', 'depends': [generate_ledger, time_ledger]}
benchmarks += {'file': 'db/sync/benchmark_sync.py', 'depends': generate_ledger}
