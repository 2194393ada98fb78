tests += {'file': 'scripts/test_check_structure.py', 'plain': true}
