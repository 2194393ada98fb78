patterns_sources = files(
  'electrical/lb-bus-probe.c',
  'electrical/lb-diagnosis.c',
  'electrical/lb-electrical-test.c',
  'electrical/lb-first-article.c',
  'electrical/lb-key-test.c',
  'electrical/lb-ram-test.c',
  'patterns/lb-glass-painter.c',
  'patterns/lb-glass-png.c',
  'patterns/lb-glyph-dots.c',
  'patterns/lb-pages.c',
  'patterns/lb-pattern-dots.c',
  'patterns/lb-pattern-frame.c',
  'patterns/lb-pattern-rom.c',
  'patterns/lb-pattern-text.c',
  'patterns/lb-profile.c',
  'runner/lb-runner.c',
  'runner/lb-practice.c',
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
