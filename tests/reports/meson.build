tests += [
  {'file': 'reports/test-document.c'},
  {'file': 'reports/test-drawings.c'},
  {'file': 'reports/test_aql_report.py', 'depends': [catalogue, generate_ledger]},
  {'file': 'reports/test_label.py', 'depends': catalogue},
  {'file': 'reports/test_lot_report.py', 'depends': catalogue},
  {'file': 'reports/test_photo.py'},
]

time_quality = executable(
  'time-quality',
  'time-quality.c',
  c_args: strict,
  dependencies: support_dep,
)
benchmarks += {'file': 'reports/bench_reports.py', 'depends': [generate_ledger, time_quality]}
