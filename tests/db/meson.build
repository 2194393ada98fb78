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
foreach name : ['ledger', 'ledger-list', 'ledger-record', 'ledger-replay', 'ledger-streak']
  tests += {'file': f'db/test-@name@.c', 'dependencies': test_ledger_dep}
endforeach
tests += {
  'file': 'db/test-durability.c',
  'sources': files('faulty-disk.c', 'workload.c'),
  'dependencies': test_ledger_dep,
}
# Two of them start lotbench-cli some hundred times, which is too slow under the sanitizers.
foreach name, plain : {
  'backups': false,
  'leads': true,
  'seals': false,
  'sync': false,
  'sync_faults': true,
}
  tests += {'file': f'db/test_@name@.py', 'depends': generate_ledger, 'plain': plain}
endforeach

benchmarks += {
  'file': 'db/bench-kill.c',
  'sources': files('workload.c'),
  'dependencies': test_ledger_dep,
}
time_ledger = executable(
  'time-ledger',
  'time-ledger.c',
  c_args: strict,
  dependencies: [support_dep, test_ledger_dep],
)
benchmarks += {'file': 'db/bench_ledger.py', 'depends': [generate_ledger, time_ledger]}
benchmarks += {'file': 'db/bench_sync.py', 'depends': generate_ledger}
