db_resources = gnome.compile_resources('lb-db-resources', 'lb-db.gresource.xml', c_name: 'lb_db')

db_sources = files(
  'lb-db.c',
  'lb-ledger-backup.c',
  'lb-ledger-entries.c',
  'lb-ledger-health.c',
  'lb-ledger-history.c',
  'lb-ledger-leads.c',
  'lb-ledger-list.c',
  'lb-ledger-lots.c',
  'lb-ledger-quality.c',
  'lb-ledger-receipts.c',
  'lb-ledger-record.c',
  'lb-ledger-replay.c',
  'lb-ledger-results.c',
  'lb-ledger-schema.c',
  'lb-ledger-seal.c',
  'lb-ledger-streak.c',
  'lb-ledger-switching.c',
  'lb-ledger-sync-status.c',
  'lb-ledger-sync.c',
  'lb-ledger-verify.c',
  'lb-ledger.c',
  'lb-server.c',
)

db_deps = [
  lib_dep,
  found['libpq'],
  found['libsodium'],
  found['sqlite3'],
  declare_dependency(
    sources: db_resources[1],
    link_with: static_library('lb-db-resources', db_resources, dependencies: found['gio-2.0']),
  ),
]
db_dep = declare_dependency(
  link_with: static_library(
    'lb-db',
    db_sources,
    c_args: strict,
    dependencies: db_deps,
  ),
  include_directories: '.',
  dependencies: db_deps,
)
