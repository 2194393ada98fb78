tests += [
  {'file': 'reports/document/test-document.c'},
  {'file': 'reports/document/test_any_text.py', 'depends': catalogue, 'timeout': 900},
  {'file': 'reports/drawing/test-drawings.c'},
  {'file': 'reports/forms/test_aql_report.py', 'depends': [catalogue, generate_ledger]},
  {'file': 'reports/forms/test_label.py', 'depends': catalogue},
  {'file': 'reports/forms/test_lot_report.py', 'depends': catalogue},
  {'file': 'reports/forms/test_status_on_paper.py', 'depends': catalogue, 'timeout': 900},
  {'file': 'reports/drawing/test_photo.py'},
]

time_quality = executable(
  'time-quality',
  'time-quality.c',
  c_args: strict,
  dependencies: support_dep,
)
benchmarks += {'file': 'reports/benchmark_reports.py', 'depends': [generate_ledger, time_quality]}
