rigged = {'dependencies': rig_dep}
sweep = rigged + {'sources': files('electrical/fault-sweep.c')}

tests += [
  rigged + {'file': 'test-patterns/runner/test-runner.c'},
  sweep + {'file': 'test-patterns/electrical/test-electrical-test.c'},
  rigged + {'file': 'test-patterns/electrical/test-first-article.c'},
  rigged + {'file': 'test-patterns/patterns/test-glass-painter.c'},
  rigged + {'file': 'test-patterns/electrical/test-key-test.c'},
  rigged + {'file': 'test-patterns/patterns/test-pages.c', 'sources': files('patterns/expected-glass.c')},
  rigged + {'file': 'test-patterns/runner/test-practice.c'},
  {'file': 'test-patterns/test_commands.py'},
]
benchmarks += [sweep + {'file': 'test-patterns/electrical/benchmark-electrical-test.c'}]
