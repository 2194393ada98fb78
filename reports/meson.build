reports_sources = files(
  'lb-canvas.c',
  'lb-chart.c',
  'lb-document-csv.c',
  'lb-document-pdf.c',
  'lb-document-xlsx.c',
  'lb-document.c',
  'lb-lot-form.c',
  'lb-lot-label.c',
  'lb-lot-readings.c',
  'lb-lot-tables.c',
  'lb-outline.c',
  'lb-photo.c',
  'lb-report-aql.c',
  'lb-report-lot.c',
  'lb-sheet.c',
  'lb-xlsx-chart.c',
)

reports_deps = [
  patterns_dep,
  db_dep,
  found['gdk-pixbuf-2.0'],
  found['pangocairo'],
  found['xlsxwriter'],
  cc.find_library('zint', has_headers: 'zint.h'),
]
reports_dep = declare_dependency(
  link_with: static_library(
    'lb-reports',
    reports_sources,
    c_args: strict,
    dependencies: reports_deps,
  ),
  include_directories: '.',
  dependencies: reports_deps,
)
