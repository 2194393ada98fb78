tests += [{'file': 'lib/lcd/test-display.c', 'dependencies': rig_dep}]
benchmarks += [{'file': 'lib/lcd/benchmark-display.c', 'dependencies': rig_dep}]
