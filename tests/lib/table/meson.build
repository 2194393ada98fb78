tests += {'file': 'lib/table/test-table.c'}
tests += {'file': 'lib/table/test_merged_cells.py'}
tests += {'file': 'lib/table/test_ordinary_files.py'}
tests += {'file': 'lib/table/test_file_limits.py', 'plain': true}
benchmarks += {'file': 'lib/table/benchmark_tables.py'}
