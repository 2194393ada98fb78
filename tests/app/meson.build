foreach name : ['cli', 'doctor', 'lot', 'manual', 'plan', 'profile', 'standard', 'suppliers']
  tests += {'file': f'app/test_@name@.py'}
endforeach
# It starts lotbench-cli some hundred times, which is too slow under the sanitizers.
tests += {'file': 'app/test_status.py', 'plain': true}
