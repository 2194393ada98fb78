tests += [{'file': 'kernel/test_kernel.py', 'plain': true, 'timeout': 900}]
