reports_sources = files(
  'document/lb-cell.c',
  'document/lb-document-csv.c',
  'document/lb-document-file.c',
  'document/lb-document-pdf.c',
  'document/lb-document-xlsx.c',
  'document/lb-document.c',
  'document/lb-footer.c',
  'document/lb-report-options.c',
  'document/lb-sheet.c',
  'document/lb-wording.c',
  'document/lb-xlsx-chart.c',
  'document/lb-xlsx-text.c',
  'drawing/lb-canvas.c',
  'drawing/lb-chart.c',
  'drawing/lb-outline.c',
  'drawing/lb-photo.c',
  'drawing/lb-sticker.c',
  'forms/lb-lot-form.c',
  'forms/lb-lot-label.c',
  'forms/lb-lot-readings.c',
  'forms/lb-lot-tables.c',
  'forms/lb-report-aql.c',
  'forms/lb-report-lot.c',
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
