foreach name : ['date', 'decimal', 'measurement', 'table', 'text']
  tests += {'file': f'lib/text/test-@name@.c'}
endforeach
tests += {'file': 'lib/test-output.c'}
tests += {'file': 'lib/text/test_ordinary_files.py'}
tests += {'file': 'lib/text/test_file_limits.py', 'plain': true}
benchmarks += {'file': 'lib/text/bench_tables.py'}
