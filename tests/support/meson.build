support_dep = declare_dependency(
  link_with: static_library('lb-test', 'lb-test.c', c_args: strict, dependencies: reports_dep),
  include_directories: '.',
  dependencies: reports_dep,
)

tests += {'file': 'support/test_isolation.py'}
