rigged = {'dependencies': rig_dep}
sweep = rigged + {'sources': files('fault-sweep.c')}

tests += [
  rigged + {'file': 'test-patterns/test-bench.c'},
  sweep + {'file': 'test-patterns/test-electrical-test.c'},
  rigged + {'file': 'test-patterns/test-first-article.c'},
  rigged + {'file': 'test-patterns/test-glass-painter.c'},
  rigged + {'file': 'test-patterns/test-key-test.c'},
  rigged + {'file': 'test-patterns/test-pages.c', 'sources': files('expected-glass.c')},
  rigged + {'file': 'test-patterns/test-practice.c'},
  {'file': 'test-patterns/test_commands.py'},
]
benchmarks += [sweep + {'file': 'test-patterns/bench-electrical-test.c'}]
