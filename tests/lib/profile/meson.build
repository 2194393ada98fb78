foreach name : ['ini-text', 'model', 'profile', 'settings']
  tests += {'file': f'lib/profile/test-@name@.c', 'sources': rules_support}
endforeach
tests += {'file': 'lib/profile/test_doubts.py'}
