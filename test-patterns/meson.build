patterns_sources = files(
  'lb-bench.c',
  'lb-bus-probe.c',
  'lb-diagnosis.c',
  'lb-electrical-test.c',
  'lb-first-article.c',
  'lb-glass-painter.c',
  'lb-glass-png.c',
  'lb-glyph-dots.c',
  'lb-key-test.c',
  'lb-pages.c',
  'lb-pattern-dots.c',
  'lb-pattern-frame.c',
  'lb-pattern-rom.c',
  'lb-pattern-text.c',
  'lb-practice.c',
  'lb-profile.c',
  'lb-ram-test.c',
)

patterns_deps = [lib_dep, found['cairo']]
patterns_dep = declare_dependency(
  link_with: static_library(
    'lb-test-patterns',
    patterns_sources,
    c_args: strict,
    dependencies: patterns_deps,
  ),
  include_directories: '.',
  dependencies: patterns_deps,
)
