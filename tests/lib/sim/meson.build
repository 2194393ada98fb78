tests += [{'file': 'lib/sim/test-sim-module.c'}]
