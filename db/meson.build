db_resources = gnome.compile_resources('lb-db-resources', 'lb-db.gresource.xml', c_name: 'lb_db')

db_sources = files(
  'history/lb-history-words.c',
  'history/lb-ledger-facts.c',
  'history/lb-ledger-list.c',
  'history/lb-ledger-opening.c',
  'history/lb-ledger-orders.c',
  'history/lb-ledger-quality.c',
  'history/lb-ledger-replay.c',
  'history/lb-ledger-switching.c',
  'history/lb-ledger-verify.c',
  'ledger/lb-ledger-blobs.c',
  'ledger/lb-ledger-entries.c',
  'ledger/lb-ledger-fixture-check.c',
  'ledger/lb-ledger-leads.c',
  'ledger/lb-ledger-lots.c',
  'ledger/lb-ledger-receipts.c',
  'ledger/lb-ledger-record.c',
  'ledger/lb-ledger-results.c',
  'ledger/lb-ledger-seal.c',
  'ledger/lb-ledger-streak.c',
  'ledger/lb-ledger-suppliers.c',
  'ledger/lb-seal-format.c',
  'sqlite/lb-backup-folder.c',
  'sqlite/lb-db-copy.c',
  'sqlite/lb-db-health.c',
  'sqlite/lb-db.c',
  'sqlite/lb-ledger-backup.c',
  'sqlite/lb-ledger-restore.c',
  'sqlite/lb-ledger.c',
  'sqlite/lb-schema.c',
  'sqlite/lb-transaction.c',
  'sqlite/lb-turn.c',
  'sync/lb-ledger-sync-status.c',
  'sync/lb-ledger-sync.c',
  'sync/lb-server.c',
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
