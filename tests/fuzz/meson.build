# The test builds the real fuzzer with clang. This copy is for the compiler's warnings and the linter.
static_library('fuzz-parsers', 'fuzz-parsers.c', c_args: strict, dependencies: support_dep)

tests += {'file': 'fuzz/test_fuzz.py', 'plain': true}
