# Each folder adds to these lists. An entry is a dictionary:
#   file     the source, from this folder: a GLib test program (.c) or a pytest file (.py)
#   sources  more C files to link with it
#   dependencies  what it needs beyond the libraries up to reports/
#   plain    true if it cannot run under the sanitizers
#   depends  targets that it runs, beside the two programs
#   timeout  seconds; the longer it is, the sooner the test starts
# A benchmark is a program that prints its figures, and fails if one misses its target.
tests = []
benchmarks = []

subdir('support')
foreach folder : [
  'lib/base',
  'lib/checklist',
  'lib/fixture',
  'lib/lcd',
  'lib/lot',
  'lib/profile',
  'lib/sampling',
  'lib/sim',
  'lib/table',
  'test-patterns',
  'db',
  'reports',
  'ui',
  'app',
  'fuzz',
  'install',
  'kernel',
  'released',
  'scripts',
]
  subdir(folder)
endforeach

python = find_program('/usr/bin/python3')
isolation = files('support/isolation.py')
test_environment = {
  'LB_BUILD': meson.project_build_root(),
  'LB_SOURCE': meson.project_source_root(),
}

foreach entry : tests + benchmarks
  name = entry['file'].split('.')[0]
  is_test = tests.contains(entry)
  command = [python.full_path()]
  command += is_test ? ['-m', 'pytest', '-p', 'no:terminal', '-p', 'tap_output'] : []
  command += meson.current_source_dir() / entry['file']
  if entry['file'].endswith('.c')
    command = executable(
      name.replace('/', '-'),
      entry['file'],
      entry.get('sources', []),
      c_args: strict,
      dependencies: [support_dep, entry.get('dependencies', [])],
    )
  endif
  options = {
    'args': ['-I', isolation, meson.current_build_dir() / 'homes' / name, command],
    'depends': [cli, window, catalogue, entry.get('depends', [])],
    'env': test_environment,
    'suite': [name.split('/')[0]] + (entry.get('plain', false) ? ['plain'] : []),
    'timeout': entry.get('timeout', is_test ? 300 : 1800),
    'verbose': not is_test,
  }
  if is_test
    test(name, python, protocol: 'tap', priority: options['timeout'], kwargs: options)
  else
    benchmark(name, python, kwargs: options)
  endif
endforeach
