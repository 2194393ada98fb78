foreach name : ['ini-text', 'model', 'profile', 'settings']
  tests += {'file': f'lib/profile/test-@name@.c', 'sources': rules_support}
endforeach
