foreach name : ['cli', 'doctor', 'lot', 'manual', 'plan', 'profile', 'standard']
  tests += {'file': f'app/test_@name@.py'}
endforeach
